using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>A weighted sum over nodes, each listed once.</summary>
internal sealed record NodeSum(int[] Nodes, double[] Weights);

/// <summary>Solid conductors in parallel, whose eddy currents sum to zero.</summary>
/// <param name="Conductance">∫σ over them [S·m].</param>
/// <param name="Mean">Gives the σ-weighted mean of A over them.</param>
internal sealed record SolidSide(CoilSide Side, int Winding, double Conductance, NodeSum Mean);

/// <param name="Density">The current density that one ampere in the winding gives the region [1/m²], eddy currents apart.</param>
internal sealed record Spread(int Winding, int Region, double Density);

/// <summary>
/// How the windings lie on the mesh. The same sum gives a winding's linkage from A and spreads its current over the nodes.
/// </summary>
internal sealed class Coils
{
    private readonly Device device;
    private readonly FunctionSpace space;
    private readonly List<int>?[] triangles;
    private readonly List<SolidSide> solids = [];
    private readonly List<Spread> spreads = [];

    public Coils(Device device, FunctionSpace space)
    {
        (this.device, this.space, triangles) = (device, space, new List<int>?[device.Regions.Count]);
        foreach (Winding winding in device.Windings)
        {
            foreach (int region in winding.Sides.SelectMany(side => side.Regions))
            {
                triangles[region] = [];
            }
        }

        for (int t = 0; t < space.Mesh.TriangleCount; t++)
        {
            triangles[space.Mesh.Regions[t]]?.Add(t);
        }

        (Linkage, Resistance) = (new NodeSum[device.Windings.Count], new double[device.Windings.Count]);
        double[] scratch = new double[device.Windings.Count > 0 ? space.NodeCount : 0];
        for (int w = 0; w < Linkage.Length; w++)
        {
            Linkage[w] = Link(w, scratch);
        }
    }

    /// <summary>By winding: Σ turns·(mean A of a side), the flux linkage per metre of depth.</summary>
    public NodeSum[] Linkage { get; }

    /// <summary>By winding [Ω], with the DC resistance of its solid conductors.</summary>
    public double[] Resistance { get; }

    public IReadOnlyList<SolidSide> Solids => solids;
    public IReadOnlyList<Spread> Spreads => spreads;

    private NodeSum Link(int w, double[] scratch)
    {
        Winding winding = device.Windings[w];
        Resistance[w] = winding.Resistance;
        List<(double, NodeSum)> means = [];
        foreach (CoilSide side in winding.Sides)
        {
            bool solid = CheckedSolid(winding, side);
            (NodeSum mean, double total) = Mean(side, solid, scratch);
            means.Add((side.Turns, mean));
            spreads.AddRange(side.Regions.Distinct()
                .Select(r => new Spread(w, r, side.Turns * (solid ? device.Regions[r].Conductivity : 1) / total)));
            if (solid)
            {
                solids.Add(new(side, w, total, mean));
                Resistance[w] += device.Depth * device.Copies * side.Turns * side.Turns / total;
            }
        }

        List<int> touched = [];
        foreach ((double turns, NodeSum mean) in means)
        {
            touched.AddRange(mean.Nodes);
            for (int i = 0; i < mean.Nodes.Length; i++)
            {
                scratch[mean.Nodes[i]] += turns * mean.Weights[i];
            }
        }

        return Collect(touched, scratch, 1);
    }

    private bool CheckedSolid(Winding winding, CoilSide side)
    {
        foreach (int region in side.Regions)
        {
            if (triangles[region] is not { Count: > 0 })
            {
                throw new InputException(winding.Where, $"winding '{winding.Name}' lies on region "
                    + $"'{device.Regions[region].Name}', which has no area left: later regions paint over it. "
                    + "Move it below them in the file.");
            }
        }

        int solid = side.Regions.Count(region => device.Regions[region].Conductivity > 0);
        return solid == 0 || solid == side.Regions.Count
            ? solid > 0
            : throw new InputException(
                winding.Where, $"winding '{winding.Name}' mixes solid conductors and wound regions on one side.");
    }

    private (NodeSum Mean, double Total) Mean(CoilSide side, bool solid, double[] scratch)
    {
        Span<double> values = stackalloc double[space.NodesPerElement];
        List<int> touched = [];
        double total = 0;
        foreach (int region in side.Regions.Distinct())
        {
            double weight = solid ? device.Regions[region].Conductivity : 1;
            foreach (int t in triangles[region]!)
            {
                Element element = space.Element(t);
                foreach (QuadraturePoint point in element.IsBent ? Quadrature.Degree4 : space.Rule)
                {
                    double share = weight * element.Area(point);
                    total += share;
                    Element.Values(point, values);
                    for (int i = 0; i < values.Length; i++)
                    {
                        int node = space.Node(t, i);
                        if (scratch[node] == 0)
                        {
                            touched.Add(node);
                        }

                        scratch[node] += share * values[i];
                    }
                }
            }
        }

        return (Collect(touched, scratch, 1 / total), total);
    }

    // Leaves the scratch array zero again.
    private static NodeSum Collect(List<int> touched, double[] scratch, double scale)
    {
        (int[] nodes, double[] weights, int count) = (new int[touched.Count], new double[touched.Count], 0);
        foreach (int node in touched)
        {
            if (scratch[node] != 0)
            {
                (nodes[count], weights[count++], scratch[node]) = (node, scale * scratch[node], 0);
            }
        }

        return new(nodes[..count], weights[..count]);
    }
}
