using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.MaterialFiles;

public sealed class MaterialReaderTests : IDisposable
{
    private const string EsHeader = "b_max_t,theta_deg,alpha,nu_xr,nu_xi,nu_yr,nu_yi\n";
    private const string Sheet = "density = 7650\nthickness_mm = 0.3\nresistivity = 5e-7\nrelative_permeability = 1000\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private Material Read(string keys, string table = "", double? temperature = null)
    {
        scratch.Write("t.csv", table);
        return MaterialReader.Read(TomlSection.Parse($"[steel]\n{keys}", scratch["case.toml"])["steel"].Section(), "steel",
            temperature);
    }

    [Theory]
    [InlineData("bh_curve = 't.csv'", "h_a_per_m,b_t\n0,0\n100,1\n200,0.9\n300,1.2", "t.csv:4", "falls")]
    [InlineData("bh_curve = 't.csv'", "h_a_per_m,b_t\n100,1\n100,1.1", "t.csv:3", "does not rise")]
    [InlineData("bh_curve = 't.csv'", "h_a_per_m,b_t\n100,1\n200,NaN", "t.csv:3", "not a finite number")]
    [InlineData("bh_curve = 't.csv'", "h_a_per_m,b_t\n-100,-1\n100,1", "t.csv:2", "negative")]
    [InlineData("bh_curve = 't.csv'", "h_a_per_m,b_t\n0,0", "t.csv:2", "above zero")]
    [InlineData("bh_curve = 't.csv'", "angle_deg,h_a_per_m,b_t\n90,100,1", "t.csv:2", "rolling direction")]
    [InlineData("bh_curve = 'absent.csv'", "", "case.toml:2", "does not exist")]
    [InlineData("bh_curve = \"\"\"\nH (A/m), B (T)\n100, 1\n200, 0.5\n\"\"\"", "", "case.toml:5", "falls")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,\n1,45,0,20,-0.3,150,0.18", "t.csv:3", "negative loss")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,\n1,45,0,20,0.06,,", "t.csv:3", "only where B_y is zero")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,\n1,45,0,NaN,0.06,150,0.18", "t.csv:3", "NaN")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,\n2,0,0,20,0.06,,\n1,90,0,,,150,0.18", "t.csv:4",
        "missing the row b_max_t = 2")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,\n1,0,0,25,0.06,,", "t.csv:3", "repeats")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,1.5,20,0.06,150,0.18", "t.csv:2", "axis ratio")]
    [InlineData("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,", "t.csv", "gap")]
    [InlineData(Sheet + "loss_table = 't.csv'", "frequency_hz,b_peak_t,loss_w_per_kg\n50,1,-1", "t.csv:2",
        "loss must be above zero")]
    [InlineData(Sheet + "loss_table = 't.csv'", "frequency_hz,b_peak_t,loss_w_per_kg\n50,1500,2", "t.csv:2", "unit")]
    [InlineData(Sheet + "loss_table = 't.csv'", "grade,f (Hz),B (T),P (W/kg)\nA,50,1,1\nB,50,1,2", "t.csv:3", "one material")]
    [InlineData("relative_permeability = 1000\nbh_curve = 't.csv'", "", "case.toml:3", "cannot both")]
    [InlineData("relative_permeability = 1000\ndensity = 7.65", "", "case.toml:3", "kg/m³")]
    [InlineData("relative_permeability = 1000\nthickness = 0.3", "", "case.toml:3", "thickness_mm")]
    [InlineData("relative_permeability = 1000\nbertotti = { k_h = 0.01 }", "", "case.toml:1",
        "thickness_mm and density and resistivity")]
    [InlineData("relative_permeability = 1000\nstacking_factor = 96", "", "case.toml:3", "stacking_factor")]
    [InlineData("nu_xr = 20", "", "case.toml:1", "nu_yr")]
    [InlineData("density = 7650", "", "case.toml:1", "needs one of")]
    [InlineData("grade = 'M400-50A'\nremanence = 1", "", "case.toml:3", "coercivity")]
    public void Bad_input_names_the_file_the_line_and_the_cause(string keys, string table, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(keys, table)).Message;
        Assert.Contains($"{place}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void Polarisation_becomes_flux_density_in_the_curve_and_in_the_losses()
    {
        Material steel = Read("bh_curve = 't.csv'\nloss_table = '''\nfrequency_hz,j_peak_t,loss_w_per_kg\n50,1.8,3\n'''",
            "h_a_per_m,j_t\n100,1\n10000,1.8");
        Near.Relative(1.8 + Physics.Mu0 * 1e4, steel.Curves[0].Curve.MaxB, 1e-12);
        Near.Relative(1.8 + Physics.Mu0 * 1e4, steel.LossTable[0].BPeak, 1e-12);
        Assert.Equal(4, steel.Warnings.Count); // No density, thickness or resistivity, and one frequency.
    }

    [Fact]
    public void Keys_override_those_of_the_grade_or_file_that_they_start_from()
    {
        scratch.Write("lib/curve.csv", "h_a_per_m,b_t\n100,1");
        scratch.Write("lib/own.toml", "format = 1\ngrade = 'm400 50a'\nbh_curve = 'curve.csv'\nstacking_factor = 0.9");
        using var log = new ReadLog();
        Material steel = Read("grade = 'lib/own.toml'\nstacking_factor = 0.95\nbertotti.rotational_factor = [[0, 3], [2, 1]]");
        Assert.Equal((0.95, 7700, 1), (steel.StackingFactor, steel.Density, steel.Curves[0].Curve.MaxB));
        Near.Relative(2 * steel.FormulaLoss(new(1, 0, 0), 50).Hysteresis, steel.FormulaLoss(new(1, 0, 1), 50).Hysteresis, 1e-12);
        Assert.Equal(["own.toml", "curve.csv"], log.Files.Select(Path.GetFileName));
        Assert.IsType<LinearLaw>(Read("grade = 'B30P105'\nrelative_permeability = 500").Magnetisation);
    }

    [Fact]
    public void A_file_that_starts_from_itself_is_refused() => Assert.Contains("circle", Assert.Throws<InputException>(
        () => MaterialReader.Resolve(scratch.Write("a.toml", "format = 1\ngrade = 'a.toml'"))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(Sheet + "bertotti = { k_h = 0.01, k_ex = 5e-4 }")]
    [InlineData("grade = 'NO20-1200H'")]
    [InlineData("grade = 'B30P105'")]
    public void Warmth_lowers_the_eddy_loss_as_the_conductivity_and_the_excess_as_its_root(string keys)
    {
        Material cold = Read(keys), warm = Read($"{keys}\ntemperature_coefficient = 0.001", temperature: 123);
        LossTerms before = cold.FormulaLoss(new(1, 0.5, 0.2), 5), after = warm.FormulaLoss(new(1, 0.5, 0.2), 5);
        Near.Relative(1.1 * cold.Resistivity!.Value, warm.Resistivity!.Value, 1e-12);
        Near.Relative(before.Hysteresis, after.Hysteresis, 1e-12);
        Near.Relative(before.Eddy / 1.1, after.Eddy, 1e-4); // A trace of skin effect.
        Near.Relative(before.Excess / Math.Sqrt(1.1), after.Excess, 1e-12);
        Assert.Equal(cold.Resistivity, Read($"{keys}\ntemperature = 23", temperature: 123).Resistivity);
    }

    [Fact]
    public void A_magnet_has_the_coercivity_of_its_remanence() =>
        Near.Relative(1.2 / (1.05 * Physics.Mu0), Read("relative_permeability = 1.05\nremanence = 1.2").Coercivity, 1e-12);

    [Fact]
    public void Loops_alone_give_the_curve_midway_between_their_branches()
    {
        Material steel = Read(
            "dc_loops = 't.csv'", "loop,h_a_per_m,b_t\nA,100,1\nA,-30,0\nA,-100,-1\nA,30,0\nB,10,0.1\nB,-3,0\nB,-10,-0.1\nB,3,0");
        Assert.Equal(2, steel.DcLoops.Count);
        Near.Relative(50, steel.Curves[0].Curve.H(0.5), 1e-9);
    }

    [Fact]
    public void The_range_of_a_loss_table_narrows_as_the_frequency_rises()
    {
        DataRange range = MaterialReader.Resolve("M270-50A").Ranges.Single(one => one.AcOnly);
        Assert.Equal((50, 2000, 0.1), (range.MinFrequency, range.MaxFrequency, range.MinB));
        Assert.Equal([1.93, 1.5, 1.2], ((double[])[50, 1000, 5000]).Select(f => Math.Round(range.MaxBAt(f), 6)));
    }

    [Fact]
    public void A_spoilt_table_gives_a_finite_material_or_a_message()
    {
        (string Keys, string Table)[] samples =
        [
            ("bh_curve = 't.csv'", "angle_deg,h_a_per_m,b_t\n0,0,0\n0,40,0.5\n0,100,1.2\n0,2000,1.6\n90,90,0.5\n90,400,1.2\n"),
            (Sheet + "loss_table = 't.csv'", "Loss (W/kg)\nJ (T);50 Hz;400 Hz\n0,5;0,25;3,41\n1,0;0,80;11,2\n1,5;2,02;-\n"),
            ("es_table = 't.csv'", EsHeader + "1,0,0,20,0.06,,\n2,0,0,90,0.06,,\n1,90,0,,,150,0.18\n2,90,0,,,250,0.18\n"),
            ("dc_loops = 't.csv'", "loop,h_a_per_m,b_t\n1,100,1\n1,-30,0\n1,-100,-1\n1,30,0\n"),
        ];
        string[] pieces =
        [
            ",",
            ";",
            "\t",
            "\n",
            "\"",
            " ",
            "-",
            ".",
            "0",
            "9",
            "e",
            "e-300",
            "e29",
            "#",
            "(",
            "/",
            "°",
            "kHz",
            "NaN",
            "\uFEFF",
            "",
        ];
        var random = new Random(1);
        int accepted = 0;
        for (int trial = 0; trial < 800; trial++)
        {
            (string keys, string text) = samples[trial % samples.Length];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text = text.Remove(at, Math.Min(random.Next(2), text.Length - at)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            Exception? refusal = Record.Exception(
                () => Assert.True(double.IsFinite(Read(keys, text).Field(new(1.3, 1, 0.3), 50).NormSquared)));
            Assert.True(refusal is null or InputException { Where.File: not null }, $"{text}\n{refusal}");
            accepted += refusal is null ? 1 : 0;
        }

        Assert.InRange(accepted, 50, 750);
    }
}
