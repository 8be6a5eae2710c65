using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Machines;

/// <summary>Takes the triangles out of air-gap bands, whose air would otherwise count twice.</summary>
internal static class BandClearing
{
    public static Mesh Clear(Device device, Mesh mesh)
    {
        for (int marker = 0; marker < device.Boundaries.Count; marker++)
        {
            if (device.Boundaries[marker] is AirGapBand)
            {
                mesh = Clear(device, mesh, marker);
            }
        }

        return mesh;
    }

    /// <summary>Whether a region acts on the field as empty space does.</summary>
    public static bool IsAir(Device device, int index)
    {
        Region region = device.Regions[index];
        bool IsVacuum(Vec2 b) => region.Material is not { } material || (material.Coercivity == 0
            && material.Magnetisation is { } law && (law.Evaluate(b).H - Physics.Nu0 * b).Length < 1e-3 * Physics.Nu0);
        return IsVacuum(new(1, 0)) && IsVacuum(new(0, 1)) && region.CurrentDensity == 0 && region.Conductivity == 0
            && !device.Windings.Any(winding => winding.Sides.Any(side => side.Regions.Contains(index)));
    }

    private static Mesh Clear(Device device, Mesh mesh, int marker)
    {
        var band = (AirGapBand)device.Boundaries[marker];
        var shape = BandShape.Of(band, marker, mesh);
        bool[] inBand = new bool[mesh.Vertices.Length];
        for (int v = 0; v < inBand.Length; v++)
        {
            inBand[v] = shape.Holds(mesh.Vertices[v], 0);
        }

        for (int i = 0; i < mesh.MarkedEdges.Count; i++)
        {
            if (mesh.MarkedEdges[i] is var edge && edge.Marker == marker)
            {
                inBand[edge.A] = inBand[edge.B] = true;
            }
        }

        // Three vertices on the inner circle make a triangle inside it.
        bool IsClear(int vertex) => (mesh.Vertices[vertex] - shape.Centre).Length > shape.Inner + shape.Tolerance;
        List<int> kept = [];
        HashSet<int> cleared = [];
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            int a = mesh.Triangles[3 * t], b = mesh.Triangles[3 * t + 1], c = mesh.Triangles[3 * t + 2];
            if (!(inBand[a] && inBand[b] && inBand[c] && (IsClear(a) || IsClear(b) || IsClear(c))))
            {
                kept.Add(t);
            }
            else if (cleared.Add(mesh.Regions[t]) && !IsAir(device, mesh.Regions[t]))
            {
                throw new InputException(band.Where, $"air-gap band '{band.Name}' must hold only air, "
                    + $"but region '{device.Regions[mesh.Regions[t]].Name}' is in it.");
            }
        }

        return cleared.Count == 0 ? mesh : Part(mesh, kept);
    }

    private static Mesh Part(Mesh mesh, List<int> triangles)
    {
        int[] number = new int[mesh.Vertices.Length], corners = new int[3 * triangles.Count];
        for (int i = 0; i < corners.Length; i++)
        {
            corners[i] = mesh.Triangles[3 * triangles[i / 3] + i % 3];
            number[corners[i]] = 1;
        }

        var vertices = new Vec2[number.Sum()];
        for (int v = 0, count = 0; v < number.Length; v++)
        {
            number[v] = number[v] == 0 ? -1 : count++;
            if (number[v] >= 0)
            {
                vertices[number[v]] = mesh.Vertices[v];
            }
        }

        var part = new Mesh(vertices, Array.ConvertAll(corners, v => number[v]), [.. triangles.Select(t => mesh.Regions[t])]);
        var edges = new EdgeTable(part);
        bool Stays(int a, int b)
        {
            (int low, int high) = (Math.Min(number[a], number[b]), Math.Max(number[a], number[b]));
            return low >= 0 && Enumerable.Range(edges.FirstFrom(low), edges.FirstFrom(low + 1) - edges.FirstFrom(low))
                .Any(edge => edges.UpperVertex(edge) == high);
        }

        return part with
        {
            MarkedEdges = [.. mesh.MarkedEdges.Where(edge => Stays(edge.A, edge.B))
                .Select(edge => edge with { A = number[edge.A], B = number[edge.B] })],
            CurvedEdges = [.. mesh.CurvedEdges.Where(edge => Stays(edge.A, edge.B))
                .Select(edge => edge with { A = number[edge.A], B = number[edge.B] })],
            EdgePairs = [.. mesh.EdgePairs.Where(pair => Stays(pair.A, pair.B) && Stays(pair.ImageA, pair.ImageB))
                .Select(pair => new EdgePair(
                    number[pair.A], number[pair.B], number[pair.ImageA], number[pair.ImageB], pair.Marker))],
        };
    }
}
