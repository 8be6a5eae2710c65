using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>A plan whose points have all been read, and found worth solving.</summary>
internal sealed class Study
{
    // A mistyped key fails at every point, and this many are enough to tell.
    private const int Sample = 256;
    private const int MostMaterialSets = 50;

    private readonly bool variesFrequency;

    private Study(StudyInputs inputs, StudyPoint[] points)
    {
        (Inputs, Points) = (inputs, points);
        variesFrequency = points.Select(point => point.Frequency).Where(frequency => frequency > 0).Distinct().Skip(1).Any();
        Device[] examples = [.. points.Where(point => point.Refusal is null).DistinctBy(point => point.Materials)
            .Take(MostMaterialSets).Select(point => inputs.Load(point.Index).Device)];
        Title = examples[0].Title;
        Materials = [.. examples.SelectMany(ResultDocument.Materials).DistinctBy(StudyPoint.Identity)];
        Name = points.Aggregate(Fingerprint.Empty, (sum, point) => sum.With(point.Fingerprint)).Short();
        SpeedVariation = Enumerable.Range(0, Plan.Variations.Count).Where(ChangesSpeed).Select(v => (int?)v).LastOrDefault();
    }

    public StudyInputs Inputs { get; }
    public StudyPlan Plan => Inputs.Plan;
    public IReadOnlyList<StudyPoint> Points { get; }
    public string Title { get; }

    /// <summary>Each as the first point that uses it has it.</summary>
    public IReadOnlyList<Material> Materials { get; }

    /// <summary>The same for two runs only if they have the same points of the same inputs.</summary>
    public string Name { get; }

    /// <summary>Which of the plan's variations changes a rotor's speed, if any.</summary>
    public int? SpeedVariation { get; }

    /// <summary>A point with a bad value fails alone. Where no point can be read, the study is refused.</summary>
    public static Study Read(StudyPlan plan, Action<string>? progress = null)
    {
        var inputs = new StudyInputs(plan);

        // Steps of the golden ratio fall in step with no axis of the grid.
        IEnumerable<int> sample = Enumerable.Range(0, Math.Min(plan.Count, Sample))
            .Select(i => plan.Count <= Sample ? i : (int)(i * 0.6180339887498949 % 1 * plan.Count));
        if (sample.All(index => StudyPoint.Read(inputs, index).Refusal is not null))
        {
            throw new InputException(StudyPoint.Read(inputs, 0).Refusal!);
        }

        var points = new StudyPoint[plan.Count];
        Workers.For(points.Length, i =>
        {
            progress?.Invoke($"Reading point {i + 1:N0} of {points.Length:N0}");
            points[i] = StudyPoint.Read(inputs, i);
        });
        return new(inputs, points);
    }

    /// <summary>What the study as a whole has to say of a point, beyond its solve's own warnings.</summary>
    public string? Warning(StudyPoint point) => variesFrequency && point.SquareLawMaterials != ""
        ? $"The frequency is varied, but the E&S coefficients of {point.SquareLawMaterials} come with no frequency, "
            + "so their loss grows as the frequency squared, which real steel's does not. "
            + "Give a frequency_hz column, a loss table or a library grade."
        : null;

    private bool ChangesSpeed(int variation) => Plan.Steps(variation).Any(step =>
        Points[step.Before].RotorSpeed is { } before && Points[step.After].RotorSpeed is { } after && before != after);
}
