using System.Text;
using FemMag.Foundation;
using FemMag.MeshFiles;
using FemMag.Meshing;
using FemMag.Tests.Meshing;
using FemMag.Tests.Support;

namespace FemMag.Tests.MeshFiles;

public sealed class GmshTests
{
    private const string Nodes = "1 0 0 0|2 1 0 0|3 1 1 0|4 0 1 0", Triangles = "1 2 2 5 1 1 2 3|2 2 2 5 1 1 4 3";

    public static TheoryData<string> Examples => ["ring-2.2.msh", "ring-2.2-binary.msh", "ring-4.1.msh", "ring-4.1-binary.msh"];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_format_gives_the_curved_ring(string name)
    {
        (Mesh mesh, IReadOnlyList<string> regions, IReadOnlyList<string> markers) =
            MeshFile.Read(Repository.File($"meshes/{name}"), 1e-3, default);
        Assert.Equal(["bore", "core", "wire"], regions.Order());
        Assert.Equal(["outline"], markers);

        // Gmsh puts its nodes on the circles to round-off.
        Near.Relative(0.1 * Math.PI, MeshChecks.AssertSound(mesh), 1e-10);
        Near.Relative(16e-4 * Math.PI, MeshChecks.Areas(mesh, 3)[regions.ToList().IndexOf("core")], 1e-10);
        Assert.Equal(new MeshRim(mesh).Corners.Count, mesh.MarkedEdges.Count);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void Damage_is_refused_or_leaves_a_sound_mesh(string name) => Fuzz.Run(
        File.ReadAllBytes(Repository.File($"meshes/{name}")), 400, bytes =>
            Assert.NotEmpty(GmshReader.Parse(bytes, name, 1).Mesh.Regions));

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_file_cut_short_anywhere_is_refused(string name)
    {
        byte[] bytes = File.ReadAllBytes(Repository.File($"meshes/{name}"));
        for (int length = 0; length < bytes.Length - 2; length += 97)
        {
            Assert.Throws<InputException>(() => GmshReader.Parse(bytes[..length], name, 1));
        }
    }

    [Theory]
    [InlineData(Nodes, "1 3 2 5 1 1 2 3 4", "m.msh:13: the mesh has quadrangles")]
    [InlineData(Nodes, "1 4 2 5 1 1 2 3 4", "3D elements")]
    [InlineData(Nodes, "1 2 2 0 1 1 2 3", "m.msh:13: the triangle at (0, 0) is in no physical group")]
    [InlineData(Nodes, "1 2 2 5 1 1 2 9", "the node 9 is used, but is not listed")]
    [InlineData(Nodes, "1 2 2 5 1 1 2 2", "m.msh:13: the triangle at (0, 0) has no area")]
    [InlineData(Nodes, "1 1 2 5 1 1 2", "no triangles")]
    [InlineData(Nodes, Triangles + "|3 2 2 6 1 1 2 3", "two physical groups")]
    [InlineData(Nodes, Triangles + "|3 1 2 6 1 2 4", "the curve '6' is not along the edges")]
    [InlineData(Nodes + "|4 2 2 0", Triangles, "have the number 4")]
    [InlineData("1 0 0 0|2 1 0 0|3 1 1 0.5|4 0 1 0", Triangles, "has z = 0.5")]
    [InlineData("1 0 0 0|2 1 0,5 0|3 1 1 0|4 0 1 0", Triangles, "m.msh:7: expected a number, but found '0,5'")]
    [InlineData("1 0 0 0|2 1 nan 0|3 1 1 0|4 0 1 0", Triangles, "m.msh:7")]
    [InlineData(Nodes + "|5 0 0 0|6 1 1 0", "1 2 2 5 1 1 2 3|2 2 2 5 1 5 6 4", "without sharing nodes")]
    [InlineData(Nodes + "|5 .5 .5 0", "1 2 2 5 1 1 2 3|2 2 2 5 1 1 5 4|3 2 2 5 1 5 3 4", "without sharing nodes")]
    [InlineData(Nodes + "|5 .6 .1 0|6 .9 .1 0|7 .9 .4 0", Triangles + "|3 2 2 6 1 5 6 7", "overlap")]
    public void A_bad_mesh_gets_its_cause(string nodes, string elements, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(nodes, elements)).Message);

    [Fact]
    public void A_surface_that_was_left_out_is_noticed()
    {
        string[] lines = File.ReadAllLines(Repository.File("meshes/ring-2.2.msh"));
        string[] Section(string name) =>
            [.. lines.SkipWhile(line => line != $"${name}").Skip(2).TakeWhile(line => line != $"$End{name}")];
        string elements = string.Join('|', Section("Elements").Where(line => line.Split(' ')[3] != "2"));
        Assert.Contains(
            "has a hole", Assert.Throws<InputException>(() => Parse(string.Join('|', Section("Nodes")), elements)).Message);
    }

    [SkippableTheory]
    [InlineData("core")]
    [InlineData("wire")]
    public void Format_4_names_the_surface_that_was_left_out(string group)
    {
        using var scratch = new Scratch();
        string drawing = scratch.Write("m.geo", string.Join('\n', File.ReadLines(Repository.File("meshes/ring.geo"))
            .Where(line => !line.StartsWith($"Physical Surface(\"{group}", StringComparison.Ordinal))));
        Assert.Equal(0, Command.Run(Repository.Tool("gmsh"), "-2", drawing, "-format", "msh41").ExitCode);
        Assert.Matches("surface . is in no physical group",
            Assert.Throws<InputException>(() => MeshFile.Read(scratch["m.msh"], 1, default)).Message);
    }

    [Fact]
    public void Sparse_numbers_clockwise_triangles_and_unused_nodes_are_taken()
    {
        ImportedMesh read = Parse("70000 0 0 3|2 1e0 0 3|3 +1. 1 3|9 5 5 3", "1 15 2 0 1 9|2 2 3 5 1 0 70000 3 2");
        Assert.Equal(["5"], read.RegionNames);
        Near.Relative(2 + Math.Sqrt(2), MeshChecks.AssertSound(read.Mesh), 1e-15);
    }

    [Fact]
    public void Numbers_are_read_to_the_last_bit()
    {
        var random = new Random(1);
        double[] values =
            [.. Enumerable.Range(0, 50_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 20)))];
        var scanner = new NumberScanner(Encoding.ASCII.GetBytes(string.Join("\r\n", values)), "numbers");
        double[] read = new double[values.Length];
        scanner.Records(read.Length, (from, i) => read[i] = from.Real());
        Assert.Equal(values, read);
        Assert.True(scanner.AtEnd);
    }

    [Fact]
    public void Blank_lines_do_not_upset_parallel_reading()
    {
        int[] values = [.. Enumerable.Range(0, 100_000)], read = new int[values.Length];
        new NumberScanner(
            Encoding.ASCII.GetBytes(string.Concat(values.Select(i => i == 5 ? "5\n\n" : $"{i}\n")) + "7\n8\n"), "numbers")
            .Records(read.Length, (from, i) => read[i] = from.Integer());
        Assert.Equal(values, read);
    }

    private static ImportedMesh Parse(string nodes, string elements)
    {
        static string Section(string name, string rows) =>
            $"${name}\n{rows.Split('|').Length}\n{rows.Replace('|', '\n')}\n$End{name}\n";
        string text = $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{Section("Nodes", nodes)}{Section("Elements", elements)}";
        return GmshReader.Parse(Encoding.UTF8.GetBytes(text), "m.msh", 1);
    }
}
