using FemMag.Files;

namespace FemMag.Femm;

/// <summary>The case file that `femmag import` writes, with comments on how to go beyond what FEMM could do.</summary>
internal static class FemmImportText
{
    private static readonly Dictionary<string, string> Comments = new()
    {
        ["format"] = "Imported from a FEMM model. As it stands, it gives the same result as solving that file.",
        ["rim"] = "As in FEMM, flux crosses an outer edge at a right angle unless a boundary says otherwise.",
        ["materials"] = "A 'femm' table keeps FEMM's model of the material. 'b_h' rows are [T, A/m].",
        ["regions"] = "A region is the face of the lines below that holds its label.\n"
            + "For a loss map on real steel, name a grade from 'femmag material list', as in material = \"M400-50A\",\n"
            + "take out that region's 'conductivity' if it has one, and set a frequency above 0.",
        ["windings"] = "To drive a winding by voltage, replace its 'current' with voltage = { rms = 230, phase = 0 }.\n"
            + "Above frequency 0 a current is written likewise, with 'rms' or 'peak' in place of 'dc'.",
        ["lines"] =
            "An 'arc' turns counter-clockwise through that many degrees. 'chords' keeps FEMM's polygon in place of the arc.",
    };

    public static string Of(TomlNode imported) => TomlWriter.Write(imported, Comments);
}
