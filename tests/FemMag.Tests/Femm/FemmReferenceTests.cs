using System.Numerics;
using System.Text.Json.Nodes;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Tests.Support;
using Xunit.Abstractions;

namespace FemMag.Tests.Femm;

/// <summary>Other people's models, against xfemm's answers on refined meshes. The tolerances come with those answers.</summary>
public sealed class FemmReferenceTests(ITestOutputHelper output)
{
    [SkippableTheory]
    [InlineData("gapped-inductor.fem")]
    [InlineData("closed-core-inductor.fem")]
    [InlineData("pm-motor-antiperiodic.fem")]
    [InlineData("linear-machine-periodic.fem")]
    [InlineData("radial-machine-periodic.fem")]
    [InlineData("pm-motor-full.fem")]
    [InlineData("ipm-motor-airgap-band.fem")]
    [InlineData("magnet-in-uniform-field.fem")]
    [InlineData("derived/gapped-inductor-linear-400hz.fem")]
    [InlineData("derived/gapped-inductor-60hz.fem")]
    public void Every_figure_is_within_its_tolerance(string file)
    {
        JsonArray figures = JsonNode.Parse(File.ReadAllText(Repository.Shared("femm/expected.json")))!["cases"]!.AsArray()
            .Single(entry => (string?)entry!["file"] == file)!["figures"]!.AsArray();
        Device device = ModelFile.Load(Repository.Shared($"femm/{file}")).Device;
        Probe[] probes = [.. figures.Select(figure => figure!["at"]).OfType<JsonNode>()
            .Select(at => new Probe(at.ToJsonString(), device.Unit.Metres * new Vec2((double)at[0]!, (double)at[1]!)))];
        SolveResult result = Simulation.Run(device with { Probes = probes });

        output.WriteLine($"{result.Elements} elements, {result.Iterations} iterations. {string.Join(' ', result.Warnings)}");
        Assert.All(figures, figure =>
        {
            double[] ours = Ours(figure!, result), theirs = [.. Flat(figure!["value"]!)];
            double share = Math.Sqrt(ours.Zip(theirs, (a, b) => (a - b) * (a - b)).Sum()) / (double)figure["tolerance"]!;
            output.WriteLine(
                $"{figure["quantity"]}: {string.Join(' ', ours.Select(value => $"{value:G6}"))}, {share:F2} of the tolerance");
            Assert.Equal(theirs.Length, ours.Length);
            Assert.InRange(share, 0, 1);
        });
    }

    private static IEnumerable<double> Flat(JsonNode value) =>
        value is JsonArray list ? list.SelectMany(item => Flat(item!)) : [(double)value];

    private static double[] Ours(JsonNode figure, SolveResult result)
    {
        double[] Parts(Complex value) => result.Device.Frequency > 0 ? [value.Real, value.Imaginary] : [value.Real];
        WindingResult? circuit = result.Windings.FirstOrDefault(winding => winding.Name == (string?)figure["circuit"]);
        Phasor2 b = result.Probes.FirstOrDefault(probe => probe.Name == figure["at"]?.ToJsonString())?.StackB[0] ?? default;
        double direct = result.Windings.Zip(
            result.Device.Windings, (ours, given) => Math.Pow(ours.Current[0].Magnitude, 2) * given.Resistance / 2).Sum();
        return (string?)figure["quantity"] switch
        {
            "energy" => [result.Energy],
            "coenergy" => [result.Coenergy!.Value],
            "flux_linkage" => Parts(circuit!.FluxLinkage[0]),
            "voltage" => Parts(circuit!.Voltage[0]),
            "input_power" =>
                [result.Windings.Sum(winding => (winding.Voltage[0] * Complex.Conjugate(winding.Current[0])).Real / 2)],
            "loss_iron" => [result.Core.FieldLoss],
            "loss_all_blocks" => [result.Core.FieldLoss + result.CopperLoss - direct],
            "B" => [.. Parts(b.X), .. Parts(b.Y)],
            var other => throw new InvalidDataException($"unknown quantity {other}"),
        };
    }
}
