using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// An E&amp;S table: complex reluctivities over (B_max, θ, α), at one frequency, at several, or at none in particular.
/// </summary>
internal sealed class EsTable
{
    private readonly double[] frequencies;
    private readonly EsCoverage[] blocks;
    private readonly EsLaw?[] laws;

    // The law last asked for, which a solve asks for once per region.
    private (double Frequency, IPhasorLaw? Law) latest;

    public EsTable(IReadOnlyList<EsRow> rows)
    {
        frequencies = Values.Distinct(Values.Of(rows, row => row.Frequency));
        blocks = Array.ConvertAll(frequencies, frequency => new EsCoverage([.. rows.Where(row => row.Frequency == frequency)]));
        laws = new EsLaw?[blocks.Length];
    }

    /// <summary>Whether the rows name their frequency. If not, ν_i is used as it stands, and the loss grows as f².</summary>
    public bool HasFrequency => frequencies[0] > 0;

    public IEnumerable<string> Warnings => blocks.SelectMany(block => block.Warnings).Distinct();

    public DataRange Range => HasFrequency
        ? DataRange.Over("E&S table", frequencies, Array.ConvertAll(blocks, block => block.Levels[^1])) with { AcOnly = false }
        : new("E&S table", blocks[0].Levels[^1]);

    /// <summary>The law at a frequency [Hz]. Outside the table's frequencies, the nearest one's coefficients stand.</summary>
    public IPhasorLaw At(double frequency)
    {
        lock (laws)
        {
            if (latest.Law is null || latest.Frequency != frequency)
            {
                latest = (frequency, Build(frequency));
            }

            return latest.Law;
        }
    }

    private IPhasorLaw Build(double frequency)
    {
        int above = Array.FindIndex(frequencies, given => given >= frequency);
        if (above >= 0 && frequencies[above] == frequency)
        {
            return Law(above);
        }

        if (above <= 0)
        {
            return new EsLaw(blocks[above == 0 ? 0 : ^1], frequency);
        }

        // Hysteresis, excess and eddy currents add to H as 1, √f and f, so three tables of the same reach give a parabola in √f.
        int third = above + 1 < frequencies.Length ? above + 1 : above - 2;
        bool curved = third >= 0 && Reach(above - 1) == Reach(above) && Reach(third) == Reach(above);
        int[] used = curved ? [above - 1, above, third] : [above - 1, above];
        double Position(double f) => curved ? Math.Sqrt(f) : f;
        double Weight(int i) => used.Where(k => k != i).Aggregate(1.0, (product, k) =>
            product * (Position(frequency) - Position(frequencies[k])) / (Position(frequencies[i]) - Position(frequencies[k])));
        return new Blend(Array.ConvertAll(used, Law), Array.ConvertAll(used, Weight));
    }

    private double Reach(int block) => blocks[block].Levels[^1];

    private EsLaw Law(int block) => laws[block] ??= new(blocks[block], frequencies[block]);

    private sealed class Blend(EsLaw[] laws, double[] weights) : IPhasorLaw
    {
        public bool IsLinear => false;

        public Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent)
        {
            Phasor2 h = default;
            tangent = default;
            for (int i = 0; i < laws.Length; i++)
            {
                double w = weights[i];
                h += w * laws[i].Evaluate(b, out PhasorTangent t);
                tangent = new(tangent.ReX + w * t.ReX, tangent.ReY + w * t.ReY, tangent.ImX + w * t.ImX, tangent.ImY + w * t.ImY);
            }

            return h;
        }
    }
}
