namespace FemMag.Files;

/// <param name="Spellings">
/// As <see cref="TableHeading"/> writes them: lower case, run together, with "per" for "/", apart by spaces.
/// </param>
/// <param name="Factor">To the unit of the clean file.</param>
/// <param name="PerVolume">Whether the value must also be divided by the density.</param>
internal sealed record TableUnit(string Spellings, double Factor, bool PerVolume = false);

/// <summary>What a column measures, and the units in which it may be written.</summary>
/// <param name="unit">The unit of the clean file, or "" for a column whose unit goes without saying.</param>
/// <param name="choices">The units, as a message lists them.</param>
internal sealed class TableQuantity(string unit, string choices, params TableUnit[] units)
{
    private const double KilogramsPerPound = 0.45359237;

    public static TableQuantity Number { get; } = new("", "no unit");

    /// <summary>Names, such as those of loops. <see cref="Table.Numbers"/> counts them from 0, in order of appearance.</summary>
    public static TableQuantity Label { get; } = new("", "no unit");

    public static TableQuantity FluxDensity { get; } = new("T", "T, mT, kG or G",
        new("t tesla teslas wbperm2 vsperm2", 1), new("mt millitesla", 1e-3), new("kg kgs kgauss kilogauss", 0.1),
        new("g gs gauss", 1e-4));

    public static TableQuantity FieldStrength { get; } = new("A/m", "A/m, kA/m, A/cm or Oe",
        new("aperm am am1 atperm ampperm ampsperm", 1), new("kaperm kam kam1", 1e3), new("apercm acm acm1 atpercm", 100),
        new("oe oersted oersteds", 250 / Math.PI), new("koe", 250e3 / Math.PI), new("aperin aperinch atperin", 1 / 0.0254));

    public static TableQuantity Loss { get; } = new("W/kg", "W/kg, W/lb or kW/m³",
        new("wperkg wkg wkg1 wattperkg wattsperkg mwperg", 1), new("mwperkg", 1e-3), new("kwperkg", 1e3),
        new("wperlb wlb wlb1 wperlbs wattsperlb wattsperpound", 1 / KilogramsPerPound),
        new("kwperm3 kwm3 mwpercm3 mwpercc", 1e3, PerVolume: true), new("wperm3 wm3", 1, PerVolume: true),
        new("wpercm3", 1e6, PerVolume: true));

    public static TableQuantity Frequency { get; } = new("Hz", "Hz or kHz", new("hz hertz", 1), new("khz", 1e3));

    public static TableQuantity Time { get; } = new("s", "s, ms or µs", new("s sec seconds", 1), new("ms msec", 1e-3),
        new("us usec", 1e-6), new("ns", 1e-9));

    /// <summary>In degrees.</summary>
    public static TableQuantity Angle { get; } = new(
        "degrees", "deg or rad", new("deg degree degrees", 1), new("rad radians", 180 / Math.PI));

    public static TableQuantity Reluctivity { get; } = new("", "m/H", new TableUnit("mperh smperh msperh", 1));

    public string Unit => unit;
    public string Choices => choices;

    public TableUnit? Find(string spelling) => Array.Find(units, known => TableHeading.IsAmong(spelling, known.Spellings));
}
