using FemMag.Cases;
using FemMag.Devices;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Cases;

public sealed class SettingTests
{
    [Theory]
    [InlineData("volts=10")]
    [InlineData("parameters.volts=half / 100")]
    [InlineData("windings.A.voltage.rms=1e1")]
    [InlineData("windings.*.voltage.peak=10 * sqrt(2)")]
    [InlineData("windings.A.voltage={ rms = 10 }")]
    public void A_value_is_set_by_parameter_or_by_key(string setting) =>
        Near.Relative(10 * Math.Sqrt(2), Sample.Load(Sample.Core, setting).Windings[0].Voltage![1].Magnitude, 1e-14);

    [Fact]
    public void A_setting_may_add_a_table_or_displace_a_rival_key()
    {
        Device device = Sample.Load(Sample.Core, "mesh.size=4", "windings.A.current.rms=1", "probes.p=[1, 2]");
        Assert.Equal((0.004, null, "p"), (device.Mesh.Size, device.Windings[0].Voltage, device.Probes[0].Name));
    }

    [Fact]
    public void An_amplitude_replaces_a_target_flux_density() => Assert.Equal(
        7,
        Sample.Load(Sample.Core, "windings.A.voltage={ flux_density = 1, limb = 'core' }", "windings.A.voltage.peak=7")
            .Windings[0].Voltage![1]);

    [Fact]
    public void A_wildcard_changes_the_steel_and_leaves_the_air()
    {
        Device device = Sample.Load(Sample.Core, "regions.*.material=M400-50A", "materials.M400-50A.stacking_factor=0.5");
        Assert.Equal([null, 0.5, null, null, null, null], device.Regions.Select(region => region.Material?.StackingFactor));
    }

    [Fact]
    public void A_setting_that_nothing_uses_is_warned_of()
    {
        Assert.Empty(Sample.Load(Sample.Core, "volts=1", "half=9", "materials.steel.density=7000").Warnings);
        Assert.Contains(
            "'volts' has no effect", Sample.Load(Sample.Core, "volts=1", "windings.A.current.rms=1").Warnings.Single());
        Assert.Single(Sample.Load(Sample.Core, "materials.steel.density=7000", "regions.core.material=air").Warnings);
    }

    [Fact]
    public void A_wildcard_skips_holes() =>
        Assert.Equal(0.002, Sample.Load(Sample.Machine, "regions.*.mesh_size=2").Regions[0].MeshSize);

    [Theory]
    [InlineData("volt=1", "Did you mean 'volts'?")]
    [InlineData("msh.size=1", "Did you mean 'mesh.size'?")]
    [InlineData("mesh.sise=1", "(setting mesh.sise): unknown key 'sise' in 'mesh'. Did you mean 'size'?")]
    [InlineData("materials.stel.density=1", "Did you mean 'steel'?")]
    [InlineData("regions.cor.depth=1", "Did you mean 'core'?")]
    [InlineData("parameters.volt=1", "Did you mean 'volts'?")]
    [InlineData("windings.*.voltag.rms=1", "Did you mean 'voltage'?")]
    [InlineData("depth.x=1", "no 'x' to set")]
    [InlineData("volts=high", "no parameter 'high'")]
    public void A_mistyped_setting_is_refused(string setting, string message) =>
        Assert.Contains(message, Sample.Refusal(Sample.Core, setting));

    [Fact]
    public void A_material_is_read_again_only_when_it_changes()
    {
        CaseFile file = Sample.Parse(Sample.Core);
        Material Steel(string setting) => file.Load(Sample.Settings(setting)).Device.Regions[1].Material!;
        Assert.Single(Enumerable.Range(1, 20).AsParallel().Select(volts => Steel($"volts={volts}"))
            .ToHashSet(ReferenceEqualityComparer.Instance));
        Near.Relative(
            2 * Steel("volts=1").Magnetisation!.Energy(new(1, 0)), Steel("half=500").Magnetisation!.Energy(new(1, 0)), 1e-14);
    }

    [Fact]
    public void A_cached_material_still_lists_its_files()
    {
        CaseFile file = CaseFile.Open(Repository.File("cases/ring-static.toml"));
        Assert.Equal(file.Load().InputFiles, file.Load().InputFiles);
    }
}
