using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;

namespace FemMag.Tests.MaterialFiles;

public sealed class LibraryTests
{
    public static TheoryData<string> Grades => [.. MaterialLibrary.Grades];

    [Theory]
    [MemberData(nameof(Grades))]
    public void A_grade_states_its_source_and_follows_its_own_table(string grade)
    {
        Material material = MaterialReader.Resolve(grade.ToLowerInvariant());
        Assert.Equal(grade, material.Name);
        Assert.Contains(material.Provenance, line => line.StartsWith("Source: ", StringComparison.Ordinal));
        Assert.Contains(material.Provenance, line => line.StartsWith("Assumed: ", StringComparison.Ordinal));
        Assert.DoesNotContain(material.Warnings, warning => warning.Contains("library grade", StringComparison.Ordinal));

        // Below 0.4 T the makers print one or two digits.
        Assert.All(material.LossRows.Where(point => point.BPeak > 0.35),
            point => Assert.InRange(material.FormulaLoss(point.Locus, point.Frequency).Total / point.Loss, 0.95, 1.05));
    }

    [Fact]
    public void An_unknown_grade_suggests_the_nearest() => Assert.Contains(
        "Did you mean 'M400-50A'", Assert.Throws<InputException>(() => MaterialReader.Resolve("M400-50")).Message,
        StringComparison.Ordinal);
}
