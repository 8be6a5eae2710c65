using System.Globalization;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.MeshFiles;

/// <summary>Checks the nodes and elements of a file, and makes a mesh of them.</summary>
internal sealed class MeshImport
{
    private readonly RawMesh raw;
    private readonly NumberScanner scanner;
    private readonly double unit;
    private readonly Names regions, markers;
    private readonly List<int> lines;

    /// <param name="scanner">Of the file that lists the elements.</param>
    private MeshImport(RawMesh raw, NumberScanner scanner, double metresPerUnit) =>
        (this.raw, this.scanner, unit, regions, markers, lines) =
        (raw, scanner, metresPerUnit, new(raw.SurfaceNames), new(raw.CurveNames), raw.ExtraLines);

    private SourceLocation File => scanner.Locate(0) with { Line = 0 };

    /// <param name="holesNeedMarks">Whether a hole whose rim is in no group is taken for a surface that was left out.</param>
    public static ImportedMesh Finish(RawMesh raw, NumberScanner scanner, double metresPerUnit, bool holesNeedMarks)
    {
        var import = new MeshImport(raw, scanner, metresPerUnit);
        Mesh mesh = import.Triangles();
        mesh = MeshNumbering.ForLocality(mesh with { MarkedEdges = import.MarkedEdges(mesh) });
        if (MeshFaults.Find(mesh, metresPerUnit, holesNeedMarks) is { } fault)
        {
            throw new InputException(import.File, fault);
        }

        return new(mesh, import.regions.List, import.markers.List);
    }

    private Mesh Triangles()
    {
        Workers.ForRanges(raw.Nodes.Length, 1 << 16, Scale);
        Workers.ForRanges(raw.Groups.Length, 1 << 16, Orient);
        int count = 0;
        int[] corners = raw.Corners, groups = raw.Groups;
        Dictionary<long, int> bent = [];
        for (int element = 0; element < groups.Length; element++)
        {
            int a = corners[3 * element], b = corners[3 * element + 1], c = corners[3 * element + 2];
            if (c != RawMesh.Absent)
            {
                if (a == b)
                {
                    throw scanner.ErrorAt(raw.Positions[element], $"the triangle at {raw.Nodes[a] / unit} has no area.");
                }

                if (raw.Middles is not null)
                {
                    NoteBentEdges(element, bent);
                }

                (corners[3 * count], corners[3 * count + 1], corners[3 * count + 2]) = (a, b, c);
                groups[count++] = regions.IndexOf(groups[element]);
            }
            else if (b != RawMesh.Absent && groups[element] != 0)
            {
                raw.AddLine(a, b, groups[element]);
            }
        }

        if (count == 0)
        {
            throw new InputException(
                File, "the mesh has no triangles. Gmsh saves only those of physical surfaces, after meshing in 2D.");
        }

        CheckFlat();
        var curved = new CurvedEdge[bent.Count];
        int next = 0;
        foreach ((long ends, int middle) in bent)
        {
            curved[next++] = new((int)(ends / MeshFile.CountLimit), (int)(ends % MeshFile.CountLimit), raw.Nodes[middle]);
        }

        // The numbering takes only as many triangles as there are regions, so the long array needs no trimming.
        return new(raw.Nodes, corners, Arrays.Resized(groups, count)) { CurvedEdges = curved };
    }

    private void Scale(int from, int to)
    {
        for (int node = from; node < to; node++)
        {
            raw.Nodes[node] = unit * raw.Nodes[node];
        }
    }

    /// <summary>
    /// Turns triangles counter-clockwise. One with no area is given two equal corners, to be reported in order.
    /// </summary>
    private void Orient(int from, int to)
    {
        (int[] corners, int[]? middles, Vec2[] nodes) = (raw.Corners, raw.Middles, raw.Nodes);
        for (int at = 3 * from; at < 3 * to; at += 3)
        {
            if (corners[at + 2] == RawMesh.Absent)
            {
                continue;
            }

            Vec2 u = nodes[corners[at + 1]] - nodes[corners[at]], v = nodes[corners[at + 2]] - nodes[corners[at]];
            if (!(Math.Abs(u.Cross(v)) > 1e-13 * (u.LengthSquared + v.LengthSquared)))
            {
                corners[at + 1] = corners[at];
            }
            else if (u.Cross(v) < 0)
            {
                (corners[at + 1], corners[at + 2]) = (corners[at + 2], corners[at + 1]);
                if (middles is not null)
                {
                    (middles[at], middles[at + 2]) = (middles[at + 2], middles[at]);
                }
            }
        }
    }

    private void NoteBentEdges(int element, Dictionary<long, int> bent)
    {
        for (int corner = 3 * element; corner < 3 * element + 3 && raw.Middles![corner] > 0; corner++)
        {
            int a = raw.Corners[corner], b = raw.Corners[Triangulation.Next(corner)], middle = raw.Middles[corner] - 1;
            Vec2 chord = raw.Nodes[b] - raw.Nodes[a], offset = raw.Nodes[middle] - 0.5 * (raw.Nodes[a] + raw.Nodes[b]);
            if (!(offset.Length < 0.5 * chord.Length))
            {
                throw scanner.ErrorAt(
                    raw.Positions[element], $"the node at {raw.Nodes[middle] / unit} is far from the middle of its edge.");
            }

            if (Math.Abs(chord.Cross(offset)) > 1e-7 * chord.LengthSquared)
            {
                bent[(long)Math.Min(a, b) * MeshFile.CountLimit + Math.Max(a, b)] = middle;
            }
        }
    }

    private void CheckFlat()
    {
        double level = raw.Heights[raw.Corners[0]], tolerance = 1e-7 * Box.Around(raw.Nodes).Extent / unit;
        for (int node = 0; node < raw.Nodes.Length; node++)
        {
            if (Math.Abs(raw.Heights[node] - level) > tolerance)
            {
                throw new InputException(File, FormattableString.Invariant(
                    $"the mesh must lie in one plane, but the node at {raw.Nodes[node] / unit} has z = {raw.Heights[node]:G6}."));
            }
        }
    }

    private MarkedEdge[] MarkedEdges(Mesh mesh)
    {
        bool[] onLine = new bool[mesh.Vertices.Length];
        for (int i = 0; i < lines.Count; i += 3)
        {
            onLine[lines[i]] = onLine[lines[i + 1]] = true;
        }

        HashSet<long> edges = [];
        for (int at = 0; at < 3 * mesh.TriangleCount && lines.Count > 0; at += 3)
        {
            int a = mesh.Triangles[at], b = mesh.Triangles[at + 1], c = mesh.Triangles[at + 2];
            if (onLine[a] || onLine[b])
            {
                edges.UnionWith([MeshEdges.Key(a, b), MeshEdges.Key(b, c), MeshEdges.Key(c, a)]);
            }
        }

        var marked = new MarkedEdge[lines.Count / 3];
        for (int i = 0; i < marked.Length; i++)
        {
            int a = lines[3 * i], b = lines[3 * i + 1], marker = markers.IndexOf(lines[3 * i + 2]);
            marked[i] = edges.Contains(MeshEdges.Key(a, b)) ? new(a, b, marker) : throw new InputException(File,
                $"the curve '{markers.List[marker]}' is not along the edges of triangles at {mesh.Vertices[a] / unit}. " +
                "Is the surface beside it in no physical group?");
        }

        return marked;
    }

    /// <summary>Numbers the groups that are used. Groups of one name are one.</summary>
    private sealed class Names(Dictionary<int, string> given)
    {
        private readonly Dictionary<int, int> indexOfGroup = [];
        private readonly Dictionary<string, int> indexOfName = [];
        private int lastGroup, lastIndex = -1;

        public List<string> List { get; } = [];

        public int IndexOf(int group)
        {
            if ((group != lastGroup || lastIndex < 0) && !indexOfGroup.TryGetValue(lastGroup = group, out lastIndex))
            {
                string name = given.GetValueOrDefault(group) ?? group.ToString(CultureInfo.InvariantCulture);
                if (indexOfName.TryAdd(name, List.Count))
                {
                    List.Add(name);
                }

                indexOfGroup[group] = lastIndex = indexOfName[name];
            }

            return lastIndex;
        }
    }
}
