namespace FemMag.Benchmarks.Peers;

/// <summary>
/// A GetDP solve of the three-limb core: its cost, the loss [W] and, if time-stepped, each winding's rms current [A].
/// </summary>
internal sealed record GetDp(Measurement Run, double Loss, double[] Currents)
{
    // As three-limb.pro sets it.
    private const int StepsPerPeriod = 200;

    public static GetDp Harmonic(Bench bench, double size) => bench.Once($"getdp harmonic {size}", () =>
    {
        Measurement run = Bench.Median(Solver(bench, size, "Harmonic"));
        return new GetDp(run, Read(bench, "loss.txt")[^1][1], []);
    });

    /// <summary>
    /// Three periods on the coarse mesh, of three-limb-harmonics if distorted, else of the law behind three-limb-es.
    /// </summary>
    public static GetDp Transient(Bench bench, bool distorted) => bench.Once($"getdp transient {distorted}", () =>
    {
        Measurement run = Solver(bench, Gmsh.Coarse, "Transient", "-setnumber", "Distorted", distorted ? "1" : "0")();
        double[][] losses = Read(bench, "loss.txt")[^StepsPerPeriod..], currents = Read(bench, "current.txt")[^StepsPerPeriod..];
        return new GetDp(
            run,
            losses.Average(step => step[1]),
            [.. Enumerable.Range(1, 3).Select(winding => Math.Sqrt(currents.Average(step => step[winding] * step[winding])))]);
    });

    private static Func<Measurement> Solver(Bench bench, double size, string resolution, params string[] settings)
    {
        string program = Bench.Tool("getdp"), mesh = Gmsh.Mesh(bench, size).MeshFile;

        // GetDP writes beside its problem file.
        string problem = Path.Combine(bench.Folder, "three-limb.pro");
        File.Copy(bench.InRepository("tests/FemMag.Benchmarks/Peers/three-limb.pro"), problem, overwrite: true);
        return () => bench.Run(program, [problem, "-msh", mesh, "-solve", resolution, "-v", "2", .. settings]);
    }

    private static double[][] Read(Bench bench, string name) =>
    [
        .. File.ReadLines(Path.Combine(bench.Folder, name))
            .Where(line => line.Trim().Length > 0 && line[0] != '#')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(words => Array.ConvertAll(words, word => double.Parse(word, provider: null))),
    ];
}
