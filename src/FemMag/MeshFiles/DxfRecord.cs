using System.Globalization;
using FemMag.Foundation;

namespace FemMag.MeshFiles;

/// <summary>A value in a DXF file, with the group code that says what it is.</summary>
internal sealed record DxfGroup(int Code, string Text, SourceLocation Where)
{
    public double Number =>
        double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) < 1e15
        ? value
        : throw new InputException(
            Where, $"expected a number for the group code {Code}, but found '{NumberScanner.Printable(Text)}'.");
}

/// <summary>An entity, a table's entry or a section's heading: a group of code 0 and those after it.</summary>
internal sealed record DxfRecord(string Type, SourceLocation Where, List<DxfGroup> Groups)
{
    /// <summary>The records of a file, up to its EOF.</summary>
    public static List<DxfRecord> Split(string text, string path)
    {
        List<DxfRecord> records = [];
        using var reader = new StringReader(text);
        for (int line = 1; reader.ReadLine() is { } first; line += 2)
        {
            if (!int.TryParse(first, NumberStyles.Integer, CultureInfo.InvariantCulture, out int code)
                || (records.Count == 0 && code is not (0 or 999)))
            {
                throw new InputException(
                    new(path, line), $"expected a DXF group code, but found '{NumberScanner.Printable(first)}'.");
            }

            string value = reader.ReadLine()?.Trim() ?? "";
            if (code == 0 && value == "EOF")
            {
                return records;
            }

            if (code == 0)
            {
                records.Add(new(value.ToUpperInvariant(), new(path, line + 1), []));
            }
            else if (code is < 100 or 210 or 220 or 230)
            {
                records[^1].Groups.Add(new(code, value, new(path, line + 1)));
            }
        }

        return records is [.., { Type: "ENDSEC" }]
            && records.Exists(record => record.Type == "SECTION" && record.Text(2) == "ENTITIES")
            ? records
            : throw new InputException(
                new(path, Math.Max(1, text.AsSpan().Count('\n'))), "the file ends before its EOF. Was it cut short?");
    }

    public string? Text(int code) => Find(code)?.Text;

    public double Number(int code, double absent) => Find(code)?.Number ?? absent;

    public double Number(int code) =>
        Find(code)?.Number ?? throw new InputException(Where, $"the {Type} lacks its group code {code}.");

    public bool HasFlag(int bits) => ((int)Number(70, 0) & bits) != 0;

    /// <summary>The point whose x has the given code.</summary>
    public Vec2 Point(int code) => new(Number(code), Number(code + 10));

    /// <summary>In the header, the group after a variable's name.</summary>
    public DxfGroup? Variable(string name) =>
        Groups.FindIndex(group => group.Code == 9 && group.Text == name) is >= 0 and int i && i + 1 < Groups.Count
            ? Groups[i + 1]
            : null;

    private DxfGroup? Find(int code) => Groups.Find(group => group.Code == code);
}
