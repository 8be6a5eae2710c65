namespace FemMag.MaterialFiles;

internal enum MaterialKeyType
{
    Number,
    Text,
    Boolean,

    /// <summary>A file's path, a table's text in a multi-line string, or a list of rows of numbers.</summary>
    Table,
    NumberOrTable,

    /// <summary>One text or a list of them.</summary>
    Texts,

    /// <summary>A table of the keys <see cref="MaterialKey.Members"/>.</summary>
    Section,
}

internal sealed record MaterialKey(string Name, MaterialKeyType Type, string Description, params MaterialKey[] Members);

internal static class MaterialKeys
{
    public static MaterialKey Bertotti { get; } = new("bertotti", MaterialKeyType.Section, "Loss coefficients, for W/kg.",
        new("k_h", MaterialKeyType.Number, "Hysteresis loss over B^exponent·f."),
        new("k_ex", MaterialKeyType.Number, "Excess loss over (B·f)^1.5; 0 when absent."),
        new("exponent", MaterialKeyType.Number, "Of B in the hysteresis term; 2 when absent."),
        new("rotational_factor", MaterialKeyType.NumberOrTable,
            "Rotational over alternating hysteresis loss: a number, or a table of b_peak_t and ratio. "
                + "Also applies to loss_table."),
        new("skin_permeability", MaterialKeyType.Number,
            "Relative permeability for the skin effect; 0 for none; the local permeability when absent."));

    public static MaterialKey[] All { get; } =
    [
        new("grade", MaterialKeyType.Text, "A library grade or a material file to start from. The other keys override its own."),
        new("relative_permeability", MaterialKeyType.Number, "A linear, isotropic material."),
        new("nu_xr", MaterialKeyType.Number, "Constant reluctivity along the rolling direction, in m/H."),
        new("nu_yr", MaterialKeyType.Number, "Constant reluctivity across the rolling direction, in m/H."),
        new("nu_xi", MaterialKeyType.Number, "H gains nu_xi·dB/dt along the rolling direction; in s·m/H."),
        new("nu_yi", MaterialKeyType.Number, "H gains nu_yi·dB/dt across the rolling direction; in s·m/H."),
        new("es_table", MaterialKeyType.Table,
            "b_max_t, theta_deg, alpha, nu_xr, nu_xi, nu_yr, nu_yi, and optionally frequency_hz."),
        new("bh_curve", MaterialKeyType.Table, "h_a_per_m and b_t or j_t, and optionally angle_deg from the rolling direction."),
        new("loss_table", MaterialKeyType.Table, "frequency_hz, b_peak_t or j_peak_t, loss_w_per_kg, and optionally angle_deg."),
        new("dc_loops", MaterialKeyType.Table, "loop, h_a_per_m, b_t: quasi-static symmetric loops, each in path order."),
        new("grain_oriented", MaterialKeyType.Boolean,
            "Assume a typical grain-oriented steel in the directions that the tables do not give."),
        Bertotti,
        new("density", MaterialKeyType.Number, "In kg/m³."),
        new("thickness_mm", MaterialKeyType.Number, "Of one sheet, in mm."),
        new("resistivity", MaterialKeyType.Number, "In Ω·m, at the reference temperature."),
        new("stacking_factor", MaterialKeyType.Number, "The steel's share of the stack; 1 when absent."),
        new("remanence", MaterialKeyType.Number, "Of a linear magnet, in T."),
        new("coercivity", MaterialKeyType.Number, "Of a magnet, in A/m: the material's curve is shifted by it."),
        new("temperature", MaterialKeyType.Number, "In °C. Corrects the resistivity, and with it the eddy and excess losses."),
        new("reference_temperature", MaterialKeyType.Number, "In °C, at which the figures hold; 23 when absent."),
        new("temperature_coefficient", MaterialKeyType.Number,
            "Of the resistivity, per kelvin; 5.5e-10 Ω·m over the resistivity when absent."),
        new("description", MaterialKeyType.Text, "One line about the material."),
        new("source", MaterialKeyType.Texts, "Where the figures come from. Results repeat it."),
        new("assumed", MaterialKeyType.Texts, "Which figures are assumed or synthesised. Results repeat it."),
    ];
}
