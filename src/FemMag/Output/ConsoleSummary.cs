using FemMag.Analysis;
using FemMag.Materials;

namespace FemMag.Output;

/// <summary>A solve in a screenful of plain text.</summary>
internal static class ConsoleSummary
{
    public static void Write(SolveResult result, TextWriter output)
    {
        var text = new StringWriter { NewLine = output.NewLine };
        text.WriteLine(Plain(Summary.Title(result.Device)));
        text.WriteLine(Summary.Method(result));
        text.WriteLine();
        WriteRows([.. Summary.Lines(result).Select(line => new[] { line.Label, line.Value, line.Note })], 3, text);
        foreach (TextTable table in new[] { Summary.Windings(result), Summary.Probes(result) }.Where(t => t.Rows.Length > 0))
        {
            text.WriteLine();
            WriteRows([table.Header, .. table.Rows], table.TextColumns, text);
        }

        foreach (Material material in ResultDocument.Materials(result.Device).Where(m => m.Provenance.Count > 0))
        {
            text.WriteLine();
            WriteWrapped($"{material.Name}. {string.Join(' ', material.Provenance.Select(s => s.TrimEnd('.') + '.'))}", text);
        }

        if (result.Warnings.Count > 0)
        {
            text.WriteLine();
        }

        foreach (string warning in result.Warnings)
        {
            text.WriteLine($"warning: {Plain(warning)}");
        }

        output.Write(text.ToString());
    }

    /// <summary>Aligned columns: the first <paramref name="textColumns"/> to the left, and the rest to the right.</summary>
    public static void WriteRows(IReadOnlyList<string[]> rows, int textColumns, TextWriter output)
    {
        int[] widths = new int[rows.Count > 0 ? rows[0].Length : 0];
        foreach (string[] row in rows)
        {
            for (int i = 0; i < widths.Length; i++)
            {
                widths[i] = Math.Max(widths[i], row[i].Length);
            }
        }

        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = row.Select(
                (cell, i) => i < textColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]));
            output.WriteLine(Plain(string.Join("   ", cells)).TrimEnd());
        }
    }

    private static void WriteWrapped(string paragraph, TextWriter output)
    {
        const int Width = 110;
        string line = "";
        foreach (string word in Plain(paragraph).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && line.Length + word.Length > Width)
            {
                output.WriteLine(line.TrimEnd());
                line = "  ";
            }

            line += word + " ";
        }

        output.WriteLine(line.TrimEnd());
    }

    // A name from a file must not steer the terminal or forge a line.
    private static string Plain(string text)
    {
        char[] letters = text.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = char.IsControl(letters[i]) ? ' ' : letters[i];
        }

        return new(letters);
    }
}
