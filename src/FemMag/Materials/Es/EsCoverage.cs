using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>The rows of one frequency, checked, and completed by symmetry to every θ and both senses of rotation.</summary>
internal sealed class EsCoverage
{
    private const int MostGridLines = 400;
    private const int MostNodes = 600_000;

    private readonly SourceLocation file;
    private readonly List<string> warnings = [];

    public EsCoverage(IReadOnlyList<EsRow> rows)
    {
        file = rows[0].Where with { Line = 0 };
        foreach (EsRow row in rows)
        {
            Check(row);
        }

        EsRow[] used = [.. rows.Where(row => row.BMax > 0)];
        Levels = Values.Distinct(Values.Of(used, row => row.BMax));
        double[] angles = Values.Distinct(Values.Of(used, row => row.Theta));
        double[] ratios = Values.Distinct(Values.Of(used, row => row.Alpha));
        if (Levels.Length == 0 || Math.Max(Levels.Length, Math.Max(angles.Length, ratios.Length)) > MostGridLines
            || (Levels.Length + 25.0) * angles.Length * ratios.Length > MostNodes)
        {
            throw new InputException(
                file, $"an E&S table is a grid of B_max above 0, θ and α, with at most {MostGridLines} values of each and "
                + $"about {MostNodes:N0} rows. This one has {Levels.Length}, {angles.Length} and {ratios.Length} values.");
        }

        List<EsRow[]> lines = Lines(used);
        WarnOfFallingField(lines);
        lines.AddRange([.. lines.Where(line => Find(lines, -line[0].Theta, -line[0].Alpha) is null).Select(Mirror)]);
        RequireFullGrid(lines, angles, ratios);
        Ratios = Values.Distinct(Values.Of(lines, line => line[0].Alpha));
        Rings = [.. Ratios.Select(alpha => Ring(lines, alpha))];
        if (Ratios[^1] < 1)
        {
            Warn($"the E&S table stops at an axis ratio of {Ratios[^1]:G3}, so rounder loci are extrapolated.");
        }
    }

    /// <summary>The values of B_max [T], rising.</summary>
    public double[] Levels { get; }

    /// <summary>The values of α, rising and symmetric about 0.</summary>
    public double[] Ratios { get; }

    /// <summary>Rows by α, then by rising θ, then by level. The rings need not share their angles.</summary>
    public EsRow[][][] Rings { get; }

    public IReadOnlyList<string> Warnings => warnings;

    private static EsRow[] Mirror(EsRow[] line) => [.. line.Select(row => row.Mirrored)];

    private static EsRow[]? Find(List<EsRow[]> lines, double theta, double alpha)
    {
        theta = EsRow.Reduce(theta);
        return lines.Find(line => line[0].Theta == theta && line[0].Alpha == alpha);
    }

    private static void Check(EsRow row)
    {
        string? cause = row switch
        {
            { BMax: < 0 or > 100 } => $"b_max_t is {row.BMax:G6}, but must lie between 0 and 100 T.",
            { Alpha: < -1 or > 1 } => $"alpha is {row.Alpha:G6}, but an axis ratio lies between -1 and 1.",
            { BMax: 0 } => null,
            _ when row.HasX && double.IsNaN(row.Real.X + row.Imaginary.X) =>
                "nu_xr and nu_xi may be empty or NaN only where B_x is zero.",
            _ when row.HasY && double.IsNaN(row.Real.Y + row.Imaginary.Y) =>
                "nu_yr and nu_yi may be empty or NaN only where B_y is zero.",

            // The two terms may cancel to a zero loss, but for the rounding of the file's digits.
            _ when row.Dissipation < -1e-4 * row.Weighted(new(Math.Abs(row.Imaginary.X), Math.Abs(row.Imaginary.Y))) - 1e-12 =>
                "this row has a negative loss: nu_xi·|B_x|² + nu_yi·|B_y|² is below zero.",
            _ when row.Weighted(row.Real) <= 0 => "this row stores no energy: nu_xr·|B_x|² + nu_yr·|B_y|² must be above zero.",
            _ => null,
        };
        if (cause is not null)
        {
            throw new InputException(row.Where, cause);
        }
    }

    // A line is the rows of one (θ, α), level by level. Lines that are 180° apart are the same locus, and are averaged.
    private List<EsRow[]> Lines(EsRow[] rows)
    {
        Array.Sort(rows, (a, b) => a.Theta != b.Theta ? a.Theta.CompareTo(b.Theta)
            : a.Alpha != b.Alpha ? a.Alpha.CompareTo(b.Alpha)
            : a.BMax != b.BMax ? a.BMax.CompareTo(b.BMax) : a.Where.Line.CompareTo(b.Where.Line));
        List<EsRow[]> lines = [];
        for (int next = 0; next < rows.Length;)
        {
            EsRow[] line = TakeLine(rows, ref next);
            if (Find(lines, line[0].Theta, line[0].Alpha) is not { } twin)
            {
                lines.Add(line);
                continue;
            }

            for (int i = 0; i < line.Length; i++)
            {
                twin[i] = twin[i] with
                {
                    Real = (twin[i].Real + line[i].Real) / 2,
                    Imaginary = (twin[i].Imaginary + line[i].Imaginary) / 2,
                };
            }
        }

        return lines;
    }

    private EsRow[] TakeLine(EsRow[] sorted, ref int next)
    {
        EsRow first = sorted[next];
        var line = new EsRow[Levels.Length];
        for (int i = 0; i < line.Length; i++)
        {
            bool IsAt(int index) =>
                index < sorted.Length && sorted[index].Theta == first.Theta && sorted[index].Alpha == first.Alpha
                    && sorted[index].BMax == Levels[i];
            EsRow row = IsAt(next) ? sorted[next] : throw Missing(first, Levels[i], first.Theta, first.Alpha);
            while (IsAt(++next))
            {
                if (!sorted[next].Real.Equals(row.Real) || !sorted[next].Imaginary.Equals(row.Imaginary))
                {
                    throw new InputException(
                        sorted[next].Where, $"this row repeats the locus of line {row.Where.Line} with other coefficients.");
                }
            }

            line[i] = row with { Theta = EsRow.Reduce(row.Theta) };
        }

        return line;
    }

    // A few percent may be noise.
    private void WarnOfFallingField(List<EsRow[]> lines)
    {
        static double Field(EsRow row) => row.BMax * row.Weighted(row.Real);
        if (lines.SelectMany(line => line.Where((row, i) => i > 0 && Field(row) < 0.95 * Field(line[i - 1])))
            .FirstOrDefault() is { } row)
        {
            warnings.Add(row.Where.Prefix("H falls here as B_max rises. A solve that reaches this row may not converge."));
        }
    }

    // A circle has no θ, so one line stands for all.
    private void RequireFullGrid(List<EsRow[]> lines, double[] angles, double[] ratios)
    {
        foreach (double alpha in ratios.Where(alpha => Math.Abs(alpha) < 1))
        {
            foreach (double theta in angles.Where(theta => Find(lines, theta, alpha) is null))
            {
                throw Missing(lines.Find(line => line[0].Alpha == alpha)![0], Levels[0], theta, alpha);
            }
        }
    }

    private static InputException Missing(EsRow near, double b, double theta, double alpha) => new(near.Where,
        $"the E&S table is missing the row b_max_t = {b:G6}, theta_deg = {theta:G6}, alpha = {alpha:G6}"
        + (near.Frequency > 0 ? $" at {near.Frequency:G6} Hz" : "") + ". It needs a row for every combination of its values.");

    private EsRow[][] Ring(List<EsRow[]> lines, double alpha)
    {
        List<EsRow[]> ring = lines.FindAll(line => line[0].Alpha == alpha);
        if (Math.Abs(alpha) < 1)
        {
            List<EsRow[]> oblique = ring.FindAll(line => line[0].Theta is not (0 or 90));
            if (oblique.Count == 0 && ring.Count == 2)
            {
                Warn("the E&S table has only 0° and 90°, so it knows nothing of a hard direction between them.");
                EsRow[][] axes = [.. ring.OrderBy(line => line[0].Theta)];
                ring.AddRange([Between(axes[0], axes[1], 45), Between(axes[0], axes[1], 135)]);
            }
            else if (oblique.Count > 0
                && (oblique.TrueForAll(line => line[0].Theta < 90) || oblique.TrueForAll(line => line[0].Theta > 90)))
            {
                Warn("the E&S table covers one quadrant in one sense of rotation only. The other sense is estimated from its "
                    + "alternating rows.");
                ring.AddRange(oblique.Select(line => Mirror(OtherSense(line, Find(lines, line[0].Theta, 0)))));
            }
        }

        ring.Sort((a, b) => a[0].Theta.CompareTo(b[0].Theta));
        double gap = ring.Select(
            (line, i) => i == 0 ? line[0].Theta + 180 - ring[^1][0].Theta : line[0].Theta - ring[i - 1][0].Theta).Max();
        return gap < 89 || Math.Abs(alpha) == 1 ? [.. ring] : throw new InputException(
            file, $"the E&S table is missing rows: its angles leave a gap of {gap:G4}°. It must cover at least 0° to 90°.");
    }

    private static EsRow[] Between(EsRow[] along, EsRow[] across, double theta) =>
    [
        .. along.Select((row, i) => row with
        {
            Theta = theta, Real = new(row.Real.X, across[i].Real.Y), Imaginary = new(row.Imaginary.X, across[i].Imaginary.Y),
        }),
    ];

    // The alternating ν_i, scaled to the row's loss, is the lossy part. The rest is lossless, and odd in α.
    private static EsRow[] OtherSense(EsRow[] line, EsRow[]? alternating) =>
    [
        .. line.Select((row, i) =>
        {
            Vec2 shape = alternating is not null && row.Weighted(alternating[i].Imaginary) > 0
                ? alternating[i].Imaginary
                : new(1, 1);
            Vec2 lossy = row.Dissipation / row.Weighted(shape) * shape;
            return row with { Alpha = -row.Alpha, Imaginary = 2 * lossy - row.Imaginary };
        }),
    ];

    private void Warn(string warning)
    {
        if (!warnings.Contains(file.Prefix(warning)))
        {
            warnings.Add(file.Prefix(warning));
        }
    }
}
