using FemMag.Devices;

namespace FemMag.Analysis;

internal static class Simulation
{
    /// <summary>Meshes and solves a device, and integrates its losses.</summary>
    public static SolveResult Run(Device device, SolveOptions? options = null) => new SolveSession(options).Run(device);
}
