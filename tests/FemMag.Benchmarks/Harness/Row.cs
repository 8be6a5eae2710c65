namespace FemMag.Benchmarks;

/// <summary>One line of the table. <paramref name="Met"/> is null for a figure that has no target.</summary>
internal sealed record Row(string Work, string Target, string Measured, bool? Met)
{
    public static Row Faster(string work, double target, double peerSeconds, double ourSeconds) => new(
        work,
        $"≥ {target}× faster",
        $"{peerSeconds / ourSeconds:F2}× ({peerSeconds:G3} s against {ourSeconds:G3} s)",
        peerSeconds / ourSeconds >= target);

    public static Row AtMost(string work, double target, double ratio, string detail) =>
        new(work, $"≤ {target}×", $"{ratio:G3}× ({detail})", ratio <= target);

    public static Row Agrees(string work, double tolerance, double peer, double ours) => new(
        work,
        $"within {tolerance:0.#e0}",
        $"{Math.Abs(ours / peer - 1):0.0e0} ({peer:G10} against {ours:G10})",
        Math.Abs(ours / peer - 1) <= tolerance);

    public static Row Figure(string work, string measured) => new(work, "", measured, null);

    public string Verdict => Met switch { true => "met", false => "MISSED", null => "" };
}
