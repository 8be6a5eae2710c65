using FemMag.Devices;
using FemMag.Losses;
using FemMag.Materials;

namespace FemMag.Analysis;

/// <summary>Sums the triangles' losses by region and over the core, for all copies of the drawing.</summary>
internal sealed class CoreSummaries
{
    private readonly ElementLosses losses;
    private readonly Sum[] sums;

    public CoreSummaries(ElementLosses losses)
    {
        this.losses = losses;
        Device device = losses.Device;
        sums = [.. device.Regions.Select(region => new Sum(region, losses))];
        int[] regionOf = losses.Mesh.Regions;
        for (int t = 0; t < regionOf.Length; t++)
        {
            sums[regionOf[t]].Add(t);
        }

        for (int t = 0; t < regionOf.Length; t++)
        {
            sums[regionOf[t]].Count(t);
        }

        Regions = [.. sums.GroupBy(sum => sum.Region.Name).Select(group => new RegionResult(
            group.Key,
            group.First().Region.Material?.Name,
            device.Copies * group.Sum(sum => sum.Area),
            Summarise([.. group])))];
        Core = Summarise(Array.Exists(sums, sum => sum.Region.IsCore) ? Array.FindAll(sums, sum => sum.Region.IsCore) : sums);
    }

    public CoreSummary Core { get; }
    public IReadOnlyList<RegionResult> Regions { get; }

    public static double CoreLoss(ElementLosses losses) => new CoreSummaries(losses).Core.CoreLoss;

    private CoreSummary Summarise(Sum[] parts)
    {
        int copies = losses.Device.Copies;
        Sum[] present = Array.FindAll(parts, part => part.Volume > 0);
        string models = string.Join(
            " + ", present.Select(part => losses.Model(part.Region)).Where(model => model != "none").Distinct());
        bool weighed = Array.Exists(present, part => part.Region.Material?.Density is not null)
            && !Array.Exists(present, part => part.Region.Material?.Density is null && losses.Model(part.Region) != "none");
        LossTerms Terms(Func<Sum, LossTerms> of)
        {
            LossTerms total = default;
            Array.ForEach(parts, part => total += of(part));
            return copies * total;
        }

        Dictionary<string, LossTerms> sheets = [];
        for (int m = 0; m < losses.SheetModels.Length; m++)
        {
            sheets[losses.SheetModels[m]] = Terms(part => part.Sheets[m]);
        }

        return new(
            models.Length > 0 ? models : "none",
            copies * parts.Sum(part => part.Core),
            copies * parts.Sum(part => part.Field),
            Terms(part => part.Formula),
            sheets,
            weighed ? copies * present.Sum(part => part.Volume * (part.Region.Material?.Density ?? 0)) : null,
            PeakB(parts));
    }

    // The flux density that 99% of the steel stays under, by bisection on the regions' histograms.
    private static double PeakB(Sum[] parts)
    {
        double low = 0, high = parts.Max(part => part.Highest), allowed = 0.01 * parts.Sum(part => part.Above(0));
        for (int i = 0; i < 40 && high > 0; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = parts.Sum(part => part.Above(middle)) > allowed ? (middle, high) : (low, middle);
        }

        return high;
    }

    private sealed class Sum(Region region, ElementLosses losses)
    {
        private const int Bins = 512;

        private readonly Func<int, double> coreLoss = losses.CoreLoss(region);
        private readonly double[] histogram = new double[Bins + 1];
        private bool cumulated;

        public Region Region => region;
        public double Area { get; private set; }
        public double Volume { get; private set; }
        public double Core { get; private set; }
        public double Field { get; private set; }
        public double Highest { get; private set; }
        public LossTerms Formula { get; private set; }
        public LossTerms[] Sheets { get; } = new LossTerms[losses.SheetModels.Length];

        public void Add(int t)
        {
            ref readonly ElementLoss row = ref losses.Elements[t];
            (Area, Volume, Core, Field) = (Area + row.Area, Volume + row.Volume, Core + coreLoss(t), Field + row.Field);
            (Formula, Highest) = (Formula + row.Formula, Math.Max(Highest, row.PeakB));
            for (int m = 0; m < Sheets.Length; m++)
            {
                Sheets[m] += losses.Sheets[m][t];
            }
        }

        // A triangle is shared between its two nearest levels, so that the figure moves smoothly with the field.
        public void Count(int t)
        {
            ref readonly ElementLoss row = ref losses.Elements[t];
            double place = Highest > 0 ? row.PeakB / Highest * (Bins - 1) : 0, weight = Volume > 0 ? row.Volume : row.Area;
            histogram[(int)place] += weight * (1 - (place - (int)place));
            histogram[(int)place + 1] += weight * (place - (int)place);
        }

        public double Above(double b)
        {
            for (int i = Bins - 1; i >= 0 && !cumulated; i--)
            {
                histogram[i] += histogram[i + 1];
            }

            cumulated = true;
            double place = b == 0 ? 0 : Highest > 0 ? Math.Min(b / Highest * (Bins - 1) + 0.5, Bins) : Bins;
            int bin = Math.Min((int)place, Bins - 1);
            return histogram[bin] + (place - bin) * (histogram[bin + 1] - histogram[bin]);
        }
    }
}
