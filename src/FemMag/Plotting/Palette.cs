using OxyPlot;

namespace FemMag.Plotting;

/// <summary>The colours that all pictures share.</summary>
internal static class Palette
{
    // Okabe and Ito's set, which colour-blind readers can tell apart, less its yellow and with three more.
    private static readonly uint[] Lines =
        [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x333333, 0x7B52AB, 0x8C6D31, 0x999999];

    public static OxyColor Ink => Rgb(0x1F2933);
    public static OxyColor Faint => Rgb(0x616E7C);
    public static OxyColor Grid => Rgb(0xE4E7EB);

    public static OxyColor Rgb(uint colour) => OxyColor.FromUInt32(0xFF000000 | colour);

    public static OxyColor Line(int index) => Rgb(Lines[index % Lines.Length]);

    /// <summary>A pale fill, for regions.</summary>
    public static OxyColor Tint(int index) => OxyColor.Interpolate(Line(index), Rgb(0xFFFFFF), 0.68);

    public static string Css(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    /// <summary>256 steps of 0xRRGGBB from dark to bright, even to the eye, for losses.</summary>
    public static uint[] Heat() => Steps(OxyPalettes.Inferno(256));

    /// <summary>The same for flux density.</summary>
    public static uint[] Flux() => Steps(OxyPalettes.Viridis(256));

    private static uint[] Steps(OxyPalette palette)
    {
        uint[] steps = new uint[palette.Colors.Count];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = palette.Colors[i].ToUint() & 0xFFFFFF;
        }

        return steps;
    }
}
