using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Sheets;
using FemMag.Tests.Support;

namespace FemMag.Tests.Sheets;

/// <summary>The materials and models that the sheet tests share.</summary>
internal static class Steels
{
    public static SheetOptions Cauer { get; } = new(SheetModelKind.Cauer);

    public static Material No20 { get; } = MaterialReader.Resolve("NO20-1200H");

    public static IdentifiedSheet No20Cauer { get; } = SheetIdentification.Identify(No20, Cauer);

    public static Material Linear { get; } = MaterialReader.Resolve(Repository.File("tests/sheets/linear.toml"));

    public static Material Saturating { get; } = MaterialReader.Resolve(Repository.File("tests/sheets/saturating.toml"));

    /// <summary>The cells below the header of a plain CSV file.</summary>
    public static string[][] Cells(string path) => [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];

    public static double[][] Numbers(string path) => [.. Cells(path).Select(cells => Array.ConvertAll(cells, double.Parse))];

    /// <summary>A material file of these keys, read as a user's is.</summary>
    public static Material From(string keys, double highestFrequency = double.PositiveInfinity)
    {
        using var scratch = new Scratch();
        return MaterialReader.Resolve(scratch.Write("steel.toml", $"format = 1\n{keys}"), highestFrequency: highestFrequency);
    }

    /// <summary>A grade of the measured data, with only the figures that its source gives.</summary>
    public static Material Measured(string grade, double highestFrequency = double.PositiveInfinity)
    {
        string[] row = Cells(Repository.Shared("data/grades.csv")).Single(cells => cells[0] == grade);
        string Number(string key, string cell) => cell == "" ? "" : $"{key} = {cell}\n";
        string Table(string key, string cell) => cell == "" ? "" : $"{key} = '{Repository.Shared($"data/{cell}")}'\n";
        return From(
            Table("loss_table", row[1]) + Number("thickness_mm", row[2]) + Number("density", row[3])
                + Number("resistivity", row[4])
            + Table("bh_curve", row[5]), highestFrequency);
    }

    public static SheetResult Run(this IdentifiedSheet identified, FluxWave wave)
    {
        FluxSteps flux = wave.Steps();
        double[] h = new double[flux.Count + 1];
        LossTerms loss = identified.Create(Resolution.Loop).Run(flux, wave.Frequency, h);
        return new(loss, new(flux.Times.ToArray(), flux.B.ToArray(), h));
    }
}
