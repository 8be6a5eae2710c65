using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Cases;

/// <param name="InputFiles">The full path of every file that went into it, the model's own first.</param>
internal sealed record LoadedCase(Device Device, IReadOnlyList<Expectation> Expectations, IReadOnlyList<string> InputFiles);

/// <summary>A line of [expect]. True and false are 1 and 0. With neither tolerance, the result must equal the value.</summary>
internal sealed record Expectation(string Key, double Value, double? Relative, double? Absolute, SourceLocation Where);
