using System.Globalization;
using System.Text;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

/// <summary>The CSV form of an E&amp;S table.</summary>
internal static class EsTableFile
{
    private static readonly TableColumn BMax = TableColumn.FluxDensity with { Name = "b_max_t", Fallback = "" };
    private static readonly TableColumn Theta = TableColumn.Angle with
    {
        Name = "theta_deg",
        Words = "theta θ angle inclination",
    };
    private static readonly TableColumn Alpha = new("alpha", TableQuantity.Number, "alpha α axis ratio");
    private static readonly TableColumn Frequency = TableColumn.Frequency with { Optional = true };

    // 1 in the rows that come from a model rather than from a measurement.
    private static readonly TableColumn Synthesised = TableColumn.Plain("synthesised") with
    {
        Optional = true,
        Gaps = TableGaps.Keep,
    };

    private static readonly TableColumn[] Coefficients = Array.ConvertAll<string, TableColumn>(
        ["xr", "xi", "yr", "yi"], part =>
            new($"nu_{part}", TableQuantity.Reluctivity, $"nu{part} ν{part} v{part}") { Gaps = TableGaps.Keep });

    public static EsTable Read(MaterialEntries entries, TomlValue value)
    {
        Table table = entries.Table(value, [BMax, Theta, Alpha, .. Coefficients, Frequency, Synthesised]);
        double[] b = table.Numbers(BMax), theta = table.Numbers(Theta), alpha = table.Numbers(Alpha);
        double[] frequency = table.Numbers(Frequency);
        double[][] nu = Array.ConvertAll(Coefficients, table.Numbers);
        var rows = new EsRow[table.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            // Rounded, so that 0.3 and 0.30000000000000004 lie on one grid line.
            rows[i] = new(Math.Round(b[i], 9), Math.Round(theta[i], 6) + 0, Math.Round(alpha[i], 9) + 0, new(nu[0][i], nu[2][i]),
                new(nu[1][i], nu[3][i]))
            {
                Frequency = frequency[i] <= 0 ? throw new InputException(table.Where(i), "frequency_hz must be above zero.")
                    : double.IsNaN(frequency[i]) ? 0 : frequency[i],
                Where = table.Where(i),
            };
        }

        int synthesised = table.Numbers(Synthesised).Count(flag => flag > 0);
        if (synthesised > 0)
        {
            entries.Provenance.Add(synthesised == rows.Length
                ? "The E&S table is synthesised, not measured."
                : $"{synthesised} of the E&S table's {rows.Length} rows are synthesised, not measured.");
        }

        return new(rows);
    }

    /// <param name="isSynthesised">Which rows come from a model. The column is written only when some do.</param>
    public static string Text(IReadOnlyList<EsRow> rows, Func<EsRow, bool> isSynthesised)
    {
        bool flagged = rows.Any(isSynthesised);
        var text = new StringBuilder(
            $"b_max_t,theta_deg,alpha,nu_xr,nu_xi,nu_yr,nu_yi,frequency_hz{(flagged ? ",synthesised" : "")}\n");
        foreach (EsRow row in rows)
        {
            double[] cells =
                [row.BMax, row.Theta, row.Alpha, row.Real.X, row.Imaginary.X, row.Real.Y, row.Imaginary.Y, row.Frequency];
            text.AppendJoin(
                ',', cells.Select(cell => double.IsNaN(cell) ? "" : (cell + 0).ToString("G9", CultureInfo.InvariantCulture)));
            text.Append(flagged ? isSynthesised(row) ? ",1\n" : ",0\n" : "\n");
        }

        return text.ToString();
    }
}
