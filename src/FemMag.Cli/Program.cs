using System.CommandLine;
using FemMag.Foundation;

namespace FemMag.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        HugePages.UseForHeap();
        var threads = new Option<int?>("--threads") { Description = "Use at most this many threads.", Recursive = true };
        var verbose = new Option<bool>("--verbose") { Description = "Log each step to standard error.", Recursive = true };
        var root = new RootCommand("FemMag: core loss, magnetising current and loss maps by 2D finite elements.")
        {
            threads, verbose, SolveCommand.Create(), CheckCommand.Create(), SweepCommand.Create(), NewCommand.Create(),
            MeshCommand.Create(), MaterialCommand.Create(), SheetCommand.Create(), ImportCommand.Create(), SchemaCommand.Create(),
        };

        try
        {
            ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                throw new InputException($"{string.Join(" ", parsed.Errors.Select(e => e.Message))} See 'femmag --help'.");
            }

            Terminal.Verbose = parsed.GetValue(verbose);
            if (parsed.GetValue(threads) is { } limit)
            {
                Workers.Limit = limit >= 1
                    ? Math.Min(limit, Workers.Limit)
                    : throw new InputException("--threads must be at least 1.");
            }

            return parsed.Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception e)
        {
            return Report(e);
        }
    }

    private static int Report(Exception e)
    {
        (int code, string message) = e switch
        {
            InputException or IOException or UnauthorizedAccessException => (ExitCode.BadInput, e.Message),
            ConvergenceException => (ExitCode.NoConvergence, e.Message),
            OutOfMemoryException => (ExitCode.BadInput, "out of memory. Use a coarser mesh or fewer harmonics."),
            _ => (ExitCode.Fault, $"a fault in FemMag itself: {e.Message} (--verbose shows where)"),
        };
        Terminal.Error(message);
        if (code == ExitCode.Fault)
        {
            Terminal.Debug(e.ToString());
        }

        return code;
    }
}
