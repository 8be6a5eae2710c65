namespace FemMag.Benchmarks.Peers;

/// <summary>A Gmsh mesh of the three-limb core, and what it cost to make.</summary>
internal sealed record Gmsh(string MeshFile, int Nodes, Measurement Run)
{
    /// <summary>Element sizes in the steel [m] that give about 3,000, 100,000 and 1,000,000 nodes.</summary>
    public const double Coarse = 0.006, Fine = 0.00096, Finest = 0.00031;

    public static Gmsh Mesh(Bench bench, double size) => bench.Once($"gmsh {size}", () =>
    {
        string path = Path.Combine(bench.Folder, $"three-limb-{size}.msh");
        string drawing = bench.InRepository("tests/FemMag.Benchmarks/Peers/three-limb.geo");
        Measurement run = bench.Run(
            Bench.Tool("gmsh"), "-2", drawing, "-format", "msh22", "-setnumber", "Size", $"{size}", "-o", path);
        string count = File.ReadLines(path).SkipWhile(line => line != "$Nodes").ElementAt(1);
        return new Gmsh(path, int.Parse(count, provider: null), run);
    });

    /// <summary>Writes a copy of a three-limb case that uses this mesh, with linear elements, and returns its path.</summary>
    public string Case(Bench bench, string name)
    {
        foreach (string table in Directory.GetFiles(bench.InRepository("cases"), "*.csv"))
        {
            File.Copy(table, Path.Combine(bench.Folder, Path.GetFileName(table)), overwrite: true);
        }

        // The mesh is in metres and brings its own shapes.
        IEnumerable<string> lines = File.ReadLines(bench.InRepository($"cases/{name}.toml"))
            .TakeWhile(line => line != "[probes]")
            .Where(line => line.Split(' ')[0] is not ("rectangle" or "polygon"))
            .Select(line => line switch { "units = \"mm\"" => "units = \"m\"", "depth = 50" => "depth = 0.05", _ => line });
        string path = Path.Combine(bench.Folder, $"{name}-{Nodes}.toml");
        File.WriteAllLines(path, [.. lines, "[mesh]", $"file = '{MeshFile}'", "order = 1"]);
        return path;
    }
}
