using System.Text.Json.Nodes;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Tests.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.MaterialFiles;

public sealed class MaterialCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_fit_writes_a_picture_and_a_file_that_stands_alone_and_gives_the_same_losses()
    {
        string table = scratch.Write(
            "sheet.csv", "B (T);P 50 Hz (W/kg);P 400 Hz (W/kg)\n0,5;0,25;3,41\n1,0;0,80;11,2\n1,5;2,02;28,0\n");
        string curve = scratch.Write("bh.csv", "H (Oe)\tB (kG)\n1\t9\n100\t17\n");
        JsonNode report = Command.Femmag("material", "fit", table, "--bh-curve", curve, "--thickness-mm", "0.2", "--json",
            "--out", scratch["out"]).Json();
        File.Delete(table);
        Material steel = MaterialReader.Resolve(scratch["out/sheet.toml"]);
        Near.Relative((double)report["points"]![4]!["loss_w_per_kg"]!, steel.FormulaLoss(new(1, 0, 0), 400).Total, 1e-12);
        Near.Relative(1.7, steel.Curves[0].Curve.MaxB, 1e-12);
        Assert.InRange((double)report["error"]!["worst"]!, 0, 0.01);
        Assert.Equal(2, report["warnings"]!.AsArray().Count); // No density and no resistivity.
        Assert.True(new FileInfo(scratch["out/sheet.png"]).Length > 0);
    }

    [Fact]
    public void The_two_point_fit_says_when_its_constraint_acts()
    {
        JsonNode report = Command.Femmag("material", "fit", "M400-50A", "--model", "two-point", "--json").Json();
        Assert.Equal(0, (double)report["bertotti"]!["k_ex"]!);
        Assert.Contains("k_ex", (string)Assert.Single(report["warnings"]!.AsArray())!, StringComparison.Ordinal);
        Assert.Empty(report["files"]!.AsArray());
    }

    [Fact]
    public void A_folder_of_records_becomes_a_table_that_a_material_can_use()
    {
        List<TesterRecord> records = new Tester(1).Records([0.5, 1], [0, 45, 90, 135], [0, 0.5, 1]);
        for (int k = 0; k < records.Count; k++)
        {
            (double[] t, var b, var h, _) = records[k];
            scratch.Write($"run/{k}.csv", "t (ms),Bx (mT),By (mT),Hx (A/cm),Hy (A/cm)\n"
                + string.Concat(
                    t.Select((_, i) => $"{1000 * t[i]},{1000 * b[i].X},{1000 * b[i].Y},{h[i].X / 100},{h[i].Y / 100}\n")));
        }

        JsonNode table = Command.Femmag("material", "identify", scratch["run"], "--json", "--out", scratch["es.csv"])
            .Json()["tables"]![0]!;
        Assert.Equal((50, 1), ((double)table["frequency_hz"]!, (double)table["coverage"]!));
        Material steel = MaterialReader.Resolve(scratch.Write("steel.toml", "format = 1\nes_table = 'es.csv'"));
        Near.Relative(0.06 * Math.Tau * 50, steel.Field(new(1, 0, 0), 50).Im.X, 1e-3);
    }

    [Fact]
    public void A_written_table_says_that_it_is_synthesised_and_never_replaces_its_input()
    {
        Command.Femmag("material", "table", "no20-1200h", "--frequency", "50,400", "--b-max", "0.5:1.5:3", "--json", "--out",
            scratch["es.csv"]).Json();
        string file = scratch.Write("steel.toml", "format = 1\nes_table = 'es.csv'\ndensity = 7600");
        Material steel = MaterialReader.Resolve(file);
        Near.Relative(11.2, steel.CoreLoss(new(1, 0, 0), 400), 0.02); // The fit.
        Assert.Contains("synthesised", Assert.Single(steel.Provenance), StringComparison.Ordinal);
        Assert.Equal(2, Command.Femmag("material", "table", file, "--out", scratch["es.csv"]).ExitCode);
    }

    [Fact]
    public void The_library_lists_at_least_eight_grades_and_draws_them()
    {
        Assert.InRange(Command.Femmag("material", "list", "--json").Json()["grades"]!.AsArray().Count, 8, 100);
        Outcome shown = Command.Femmag("material", "show", "b27r090", "--out", scratch.Folder);
        Assert.Contains("not a maker's figure", shown.Output, StringComparison.Ordinal);
        Assert.True(File.Exists(scratch["B27R090.png"]));
    }
}
