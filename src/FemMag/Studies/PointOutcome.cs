using FemMag.Output;

namespace FemMag.Studies;

/// <param name="Status"><see cref="Ok"/>, <see cref="Pending"/>, or the reason why the point failed.</param>
/// <param name="Values">Empty unless it was solved.</param>
internal sealed record PointOutcome(string Status, IReadOnlyList<ResultValue> Values)
{
    public const string Ok = "ok", Pending = "pending";

    /// <summary>The result key that holds a point's warnings, and what parts them.</summary>
    public const string WarningsKey = "warnings", WarningsSeparator = " | ";

    public bool Failed => Status is not (Ok or Pending);
}
