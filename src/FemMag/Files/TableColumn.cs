namespace FemMag.Files;

/// <summary>A column that a reader wants, and the ways in which people head it.</summary>
/// <param name="Name">The header of the clean file, which messages give.</param>
/// <param name="Words">The words, in lower case and apart by spaces, of which a header needs one and may have no other.</param>
internal sealed record TableColumn(string Name, TableQuantity Quantity, string Words)
{
    private const string FluxWords = "b bm bp bpk bmax bpeak bhat flux fluxdensity induction induktion flussdichte";
    private const string PolarisationWords = "j jm jp jpk jmax jpeak jhat polarisation polarization";

    public static TableColumn Frequency { get; } = new(
        "frequency_hz", TableQuantity.Frequency, "f freq frequency frequenz frequence");
    public static TableColumn Time { get; } = new("time_s", TableQuantity.Time, "t time zeit temps");
    public static TableColumn Angle { get; } = new("angle_deg", TableQuantity.Angle, "angle direction winkel theta");

    public static TableColumn FieldStrength { get; } =
        new("h_a_per_m", TableQuantity.FieldStrength,
            "h hm hp hpk hmax hpeak hhat field strength intensity force feldstarke feldstaerke");

    /// <summary>B, or else J: <see cref="Table.IsPolarisation"/> says which. Read as written, in tesla.</summary>
    public static TableColumn FluxDensity { get; } = new("b_t", TableQuantity.FluxDensity, FluxWords)
    {
        Fallback = PolarisationWords,
    };

    public static TableColumn PeakFluxDensity { get; } = FluxDensity with { Name = "b_peak_t" };

    /// <summary>In W/kg. A table that gives it per volume needs a density.</summary>
    public static TableColumn Loss { get; } =
        new("loss_w_per_kg", TableQuantity.Loss,
            "p ps pv pfe pc pcv ptot loss losses coreloss ironloss power verlust verluste pertes");

    /// <summary>Words for a column that serves when no header has <see cref="Words"/>.</summary>
    public string Fallback { get; init; } = "";

    /// <summary>Whether the table may lack it.</summary>
    public bool Optional { get; init; }

    public TableGaps Gaps { get; init; }

    /// <summary>A column of plain numbers with exactly this name, in any letter case.</summary>
    public static TableColumn Plain(string name) =>
        new(name, TableQuantity.Number, name.Replace("_", "", StringComparison.Ordinal));
}

/// <summary>What an empty cell means.</summary>
internal enum TableGaps
{
    Refuse,
    SkipRow,

    /// <summary>It is read as NaN.</summary>
    Keep,
}
