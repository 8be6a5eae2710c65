using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Devices;

namespace FemMag.Tests.Support;

/// <summary>Solves the cases in cases/, or a case given as text, in this process.</summary>
internal static class Solves
{
    public static Device Device(string name, params string[] settings) => Load(Repository.File($"cases/{name}.toml"), settings);

    public static SolveResult Case(string name, params string[] settings) => Simulation.Run(Device(name, settings));

    public static SolveResult Text(string text, params string[] settings)
    {
        using var scratch = new Scratch();
        return Simulation.Run(Load(scratch.Write("case.toml", text), settings));
    }

    public static double Rms(this SolveResult result, System.Numerics.Complex[] phasors) =>
        Math.Sqrt(phasors.Select((phasor, n) => Math.Pow(phasor.Magnitude, 2) / (result.Orders[n] == 0 ? 1 : 2)).Sum());

    private static Device Load(string path, string[] settings)
    {
        IEnumerable<string[]> pairs = settings.Select(setting => setting.Split('=', 2));
        return ModelFile.Load(path, [.. pairs.Select(parts => KeyValuePair.Create(parts[0], parts[1]))]).Device;
    }
}
