using System.Text;
using System.Text.RegularExpressions;
using FemMag.Cases;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Tests.Femm;

namespace FemMag.Tests.Cases;

/// <summary>A damaged file either loads or is refused with its place. Anything else that is thrown fails the test.</summary>
public sealed partial class FuzzTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("FEMMAG_FUZZ_ROUNDS"), out int rounds)
        ? rounds
        : 1500;

    private static readonly string[] Values =
    [
        "0", "-1", "1", "2", "3", "7", "0.5", "180", "360", "1e308", "-1e308", "1e-308", "1e-9", "1e9", "99999999999", "nan",
        "inf", "true",
        "\"\"", "\"x\"", "\"$kind\"", "\"rest\"", "[]", "[[]]", "{}", "[{}]", "[1, 2]", "{ x = 1 }", "2024-01-01", "1,5", "",
    ];

    [Fact]
    public void Cases() => Run([Sample.Core, Sample.Machine], text => Sample.Parse(text).Load());

    [Fact]
    public void Femm_models() => Run(
        [FemmModel.Everything(), FemmModel.Everything(frequency: 50)],
        text => new CaseFile("model.fem", FemmImport.Translate(new FemmFile(text, "model.fem"))).Load());

    [Fact]
    public void Expressions()
    {
        string[] pieces = [.. ExpressionFunctions.Names, "(", "(", ")", ")", ",", "+", "-", "*", "/", "^", "<", "==", "1", "0",
            "1e308", ".", "e", "x", "pi", "é"];
        var random = new Random(1);
        for (int i = 0; i < 3 * Rounds; i++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(9)));
            Check(text, () => Assert.True(double.IsFinite(Expression.OfPosition(text, new("case.toml", 1))(new(1, 2)))));
        }
    }

    [Fact]
    public void Settings()
    {
        string[] parts = ["regions", "windings", "materials", "parameters", "boundaries", "probes", "*", "slot", "U", "old",
            "femm", "current", "name", "", "poles"];
        var random = new Random(2);
        CaseFile file = Sample.Parse(Sample.Machine);
        for (int i = 0; i < Rounds; i++)
        {
            string setting = $"{string.Join('.', random.GetItems(parts, random.Next(1, 4)))}={random.GetItems(Values, 1)[0]}";
            Check(setting, () => file.Load(Sample.Settings(setting)));
        }
    }

    private static void Run(string[] seeds, Action<string> load)
    {
        var random = new Random(3);
        Assert.All(seeds, load);
        for (int i = 0; i < Rounds; i++)
        {
            string text = seeds[i % seeds.Length];
            for (int times = random.Next(1, 3); times > 0; times--)
            {
                text = Damaged(text, random);
            }

            Check(text, () => load(TextFile.Decode(Encoding.Latin1.GetBytes(text), "damaged")));
        }
    }

    private static void Check(string input, Action read)
    {
        Exception? thrown = Record.Exception(read);
        Assert.True(thrown is null or InputException { Where.File: not null }, $"{thrown}\n{input}");
    }

    private static string Damaged(string text, Random random)
    {
        List<string> lines = [.. text.Split('\n')];
        int at = random.Next(text.Length + 1), line = random.Next(lines.Count);
        switch (random.Next(10))
        {
            case 0: return text[..at];
            case 1: return text.Insert(at, ((char)random.Next(256)).ToString());
            case 2: return text.Remove(at, Math.Min(random.Next(20), text.Length - at));
            case 3: lines.RemoveAt(line); break;
            case 4: lines.Insert(random.Next(lines.Count), lines[line]); break;
            default:
                MatchCollection values = Value().Matches(text);
                return values.Count == 0 || values[random.Next(values.Count)] is not { } value
                    ? text
                    : text.Remove(value.Index, value.Length).Insert(value.Index, random.GetItems(Values, 1)[0]);
        }

        return string.Join('\n', lines);
    }

    [GeneratedRegex("""-?\b\d[\d.e-]*|"[^"\n]*"|(?<== )[\[{].*""")]
    private static partial Regex Value();
}
