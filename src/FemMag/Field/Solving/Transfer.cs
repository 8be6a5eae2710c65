using System.Numerics;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>Turns an earlier solution into the start of a solve with other harmonics or on another mesh.</summary>
internal static class Transfer
{
    public static Complex[] Start(FieldSolution from, FieldModel to)
    {
        Discretisation source = from.Discretisation, target = to.Discretisation;
        var x = new Complex[to.Harmonics.Count * target.Size];
        (int Triangle, QuadraturePoint Place)[]? places =
            from.Model.Space == to.Space ? null : Places(from.Model.Space, to.Space);
        for (int n = 0; n < to.Harmonics.Count; n++)
        {
            int old = Array.IndexOf(from.Model.Harmonics.Orders, to.Harmonics.Orders[n]);
            if (old < 0)
            {
                continue;
            }

            Span<Complex> own = x.AsSpan(n * target.Size, target.Size);
            Complex[]? values = places is null ? null : Interpolate(from, old, to.Space, places);
            for (int node = 0; node < to.Space.NodeCount; node++)
            {
                if (target.Constraints.Unknown[node] is >= 0 and int unknown)
                {
                    own[unknown] = target.Constraints.Sign[node] * (values?[node] ?? from.Coefficient(old, node));
                }
            }

            if (source.Size - source.FirstSolid == target.Size - target.FirstSolid)
            {
                from.Of(old)[source.FirstSolid..].CopyTo(own[target.FirstSolid..]);
            }
        }

        return x;
    }

    // Both meshes are taken with straight edges: close enough for a start.
    private static (int, QuadraturePoint)[] Places(FunctionSpace from, FunctionSpace to)
    {
        var locator = new MeshLocator(from.Mesh);
        Vec2[] positions = to.NodePositions();
        var places = new (int Triangle, QuadraturePoint Place)[positions.Length];
        bool[] done = new bool[positions.Length];
        for (int t = 0; t < to.Mesh.TriangleCount; t++)
        {
            int parent = locator.Find(to.Element(t).Position(Quadrature.Degree1[0]));
            for (int i = 0; i < to.NodesPerElement; i++)
            {
                int node = to.Node(t, i);
                if (!done[node])
                {
                    Vec2 at = positions[node] + (i < 3 ? default : to.Bend(to.Edges.OfTriangles[3 * t + i - 3]));
                    int host = locator.Find(at) is >= 0 and int found && from.Mesh.Regions[found] == to.Mesh.Regions[t]
                        ? found
                        : parent;
                    places[node] = (host, host < 0 ? default : from.Element(host).Locate(at));
                    done[node] = host >= 0 && from.Mesh.Regions[host] == to.Mesh.Regions[t];
                }
            }
        }

        return places;
    }

    private static Complex[] Interpolate(
        FieldSolution from, int harmonic, FunctionSpace to, (int Triangle, QuadraturePoint Place)[] places)
    {
        var potentials = new Complex[places.Length];
        Span<double> values = stackalloc double[from.Model.Space.NodesPerElement];
        for (int node = 0; node < places.Length; node++)
        {
            Element.Values(places[node].Place, values);
            for (int i = 0; i < values.Length && places[node].Triangle >= 0; i++)
            {
                potentials[node] += values[i] * from.Coefficient(harmonic, from.Model.Space.Node(places[node].Triangle, i));
            }
        }

        // An edge's coefficient is what A at its middle has over the mean of its ends.
        for (int v = 0; to.Order == 2 && v < to.Mesh.Vertices.Length; v++)
        {
            for (int edge = to.Edges.FirstFrom(v); edge < to.Edges.FirstFrom(v + 1); edge++)
            {
                potentials[to.EdgeNode(edge)] -= (potentials[v] + potentials[to.Edges.UpperVertex(edge)]) / 2;
            }
        }

        return potentials;
    }
}
