using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.MeshFiles;

/// <summary>
/// A mesh as the writers list it: nodes in the user's unit, and groups that are merged by name and counted from 1.
/// </summary>
internal sealed class MeshListing
{
    /// <summary>The group of the rim's edges that carry no marker.</summary>
    public const string RimName = "outline";

    private readonly int[] groupOfRegion;
    private readonly double unit;

    /// <param name="quadratic">Whether to list a node on each edge, which keeps arcs curved.</param>
    public MeshListing(ImportedMesh named, double metresPerUnit, bool quadratic)
    {
        (Mesh, unit, Edges, Rim) = (named.Mesh, metresPerUnit, quadratic ? new(named.Mesh) : null, new(named.Mesh));
        Surfaces = [.. named.RegionNames.Select(OneLine).Distinct()];
        groupOfRegion = [.. named.RegionNames.Select(name => Surfaces.IndexOf(OneLine(name)) + 1)];
        Lines = [.. Mesh.MarkedEdges.Select(edge => edge with { Marker = CurveGroup(OneLine(named.MarkerNames[edge.Marker])) })];

        HashSet<long> marked = [.. Lines.Select(edge => MeshEdges.Key(edge.A, edge.B))];
        string rimName = RimName;
        while (Curves.Contains(rimName))
        {
            rimName += "_";
        }

        foreach (int corner in Rim.Corners)
        {
            int a = Mesh.Triangles[corner], b = Mesh.Triangles[Triangulation.Next(corner)];
            if (!marked.Contains(MeshEdges.Key(a, b)))
            {
                Lines.Add(new(a, b, CurveGroup(rimName)));
            }
        }
    }

    public Mesh Mesh { get; }
    public MeshRim Rim { get; }

    /// <summary>Null for linear elements. Edge e has the node after the vertices and e others.</summary>
    public MeshEdges? Edges { get; }

    public List<string> Surfaces { get; }
    public List<string> Curves { get; } = [];

    /// <summary>The marked edges and the rim, each with its group.</summary>
    public List<MarkedEdge> Lines { get; }

    public int NodeCount => Mesh.Vertices.Length + (Edges?.Count ?? 0);

    public int SurfaceOf(int triangle) => groupOfRegion[Mesh.Regions[triangle]];

    /// <summary>The node on the edge after a corner, counted from 1.</summary>
    public int MiddleNode(int corner) => Mesh.Vertices.Length + Edges!.After(corner) + 1;

    /// <summary>"x y", to the digits that read back the same.</summary>
    public string Text(Vec2 point) => FormattableString.Invariant($"{point.X / unit + 0} {point.Y / unit + 0}");

    /// <param name="node">Counted from 0.</param>
    public Vec2 Node(int node)
    {
        int edge = node - Mesh.Vertices.Length;
        return edge < 0
            ? Mesh.Vertices[node]
            : 0.5 * (Mesh.Vertices[Edges!.Low(edge)] + Mesh.Vertices[Edges.High(edge)]) + Edges.Bulge(edge);
    }

    private static string OneLine(string name) => name.ReplaceLineEndings(" ").Replace('"', '\'');

    private int CurveGroup(string name)
    {
        if (!Curves.Contains(name))
        {
            Curves.Add(name);
        }

        return Curves.IndexOf(name) + 1;
    }
}
