using System.CommandLine;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Templates;

namespace FemMag.Cli;

internal sealed class NewCommand
{
    private readonly Argument<string?> name = new("TEMPLATE")
    {
        Description = "Leave it out to list them.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> target = new("--out")
    {
        Description = "The file to write, or - for standard output. The default is TEMPLATE.toml, in this folder.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> set = new("--set")
    {
        Description = "Give a parameter another value. May be repeated.",
        HelpName = "KEY=VALUE",
    };
    private readonly Option<bool> force = new("--force") { Description = "Replace the file if it exists." };

    public static Command Create()
    {
        var create = new NewCommand();
        var command =
            new Command("new", "Write a parametric case to start from.") { create.name, create.target, create.set, create.force };
        command.SetAction(create.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        if (parsed.GetValue(name) is not { } chosen)
        {
            List();
            return ExitCode.Done;
        }

        var template = Template.Find(chosen);
        string path = PathFor(template, parsed.GetValue(target));
        string text = template.With(CaseArguments.Pairs(parsed, set), path == "-" ? PathFor(template, null) : path);
        if (path == "-")
        {
            Console.Out.Write(text);
            return ExitCode.Done;
        }

        if (Path.Exists(path) && !parsed.GetValue(force))
        {
            throw new InputException(new(path), "this file exists. Name another with --out, or replace it with --force.");
        }

        AtomicFile.WriteText(path, text);
        string typed = path.Contains(' ') ? $"\"{path}\"" : path;
        Console.Out.WriteLine($"Written to {path}. Edit its [parameters], then run: femmag solve {typed}");
        return ExitCode.Done;
    }

    private static string PathFor(Template template, string? given) => given switch
    {
        null => template.Name + ".toml",
        "" => throw new InputException("--out must name a file."),
        _ when Directory.Exists(given) || Path.EndsInDirectorySeparator(given) => Path.Combine(given, template.Name + ".toml"),
        _ => given,
    };

    private static void List()
    {
        IReadOnlyList<Template> all = Template.All();
        int width = all.Max(template => template.Name.Length) + 2;
        foreach (Template template in all)
        {
            Console.Out.WriteLine(template.Name.PadRight(width) + template.Description);
        }
    }
}
