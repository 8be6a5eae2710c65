using FemMag.Algebra;
using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// A device on a mesh: the unknowns of one harmonic and how they are coupled. The field's unknowns come first, then the
/// mean A of each solid coil side, then the loop currents. Those few dense rows are eliminated last.
/// </summary>
internal sealed class Discretisation
{
    /// <param name="earlier">Its symbolic analysis is reused when the pattern is the same.</param>
    public Discretisation(Device device, FunctionSpace space, PhaseClock clock, Discretisation? earlier = null)
    {
        (Device, Space) = (device, space);
        using (clock.Time("assembly"))
        {
            Constraints = new(device, space);
            if (Constraints.Count == 0)
            {
                throw new InputException(device.Where, "every node of the mesh lies on a fixed boundary, "
                    + "so there is no field to solve for. Use a finer mesh.");
            }

            Coils = new(device, space);
            Circuit = new(device.Windings, Coils.Resistance);
            Bands = AirGapBands.Blocks(device, space);
            List<int[]> trailing = [.. Coils.Solids.Select(solid => solid.Mean.Nodes), .. Circuit.Loops.Select(LinkedNodes)];
            Pattern = PatternBuilder.Build(space, Constraints, Bands, trailing);
        }

        using (clock.Time("ordering"))
        {
            Symbolic = earlier is not null && HasPatternOf(earlier)
                ? earlier.Symbolic
                : SymbolicFactor.Analyse(Pattern, Positions(space.NodePositions()), Size - FirstSolid);
        }
    }

    /// <summary>
    /// The same unknowns with other bands, for a rotor that has turned. It has no circuit loops or solid conductors.
    /// </summary>
    /// <param name="nodePositions">Where the nodes now lie, for the ordering.</param>
    public Discretisation(Discretisation other, IReadOnlyList<CouplingBlock> bands, Vec2[] nodePositions)
    {
        (Device, Space, Constraints) = (other.Device, other.Space, other.Constraints);
        (Coils, Circuit, Bands) = (other.Coils, other.Circuit, bands);
        Pattern = PatternBuilder.Build(Space, Constraints, Bands, []);
        Symbolic = SymbolicFactor.Analyse(Pattern, Positions(nodePositions), 0);
    }

    public Device Device { get; }
    public FunctionSpace Space { get; }
    public Constraints Constraints { get; }
    public Coils Coils { get; }
    public Circuit Circuit { get; }
    public IReadOnlyList<CouplingBlock> Bands { get; }
    public SymmetricPattern Pattern { get; }
    public SymbolicFactor Symbolic { get; }

    public int Size => Pattern.Size;
    public int FirstSolid => Constraints.Count;
    public int FirstLoop => FirstSolid + Coils.Solids.Count;

    /// <summary>The depth of all copies of the drawing together [m].</summary>
    public double WholeDepth => Device.Depth * Device.Copies;

    /// <summary>Where the entry of two coupled unknowns lies among a matrix's values.</summary>
    public int Slot(int a, int b)
    {
        int column = Math.Min(a, b), row = Math.Max(a, b);
        int slot = Pattern.ColumnStarts[column], length = Pattern.ColumnStarts[column + 1] - slot;
        int[] rows = Pattern.Rows;
        if (length > 32)
        {
            return Array.BinarySearch(rows, slot, length, row);
        }

        while (rows[slot] != row)
        {
            slot++;
        }

        return slot;
    }

    private bool HasPatternOf(Discretisation other) => other.FirstSolid == FirstSolid
        && other.Pattern.ColumnStarts.AsSpan().SequenceEqual(Pattern.ColumnStarts)
        && other.Pattern.Rows.AsSpan().SequenceEqual(Pattern.Rows);

    private int[] LinkedNodes(Loop loop)
    {
        List<int> nodes = [];
        for (int w = 0; w < loop.Passes.Length; w++)
        {
            nodes.AddRange(loop.Passes[w] == 0 ? [] : Coils.Linkage[w].Nodes);
        }

        return [.. nodes];
    }

    private Vec2[] Positions(Vec2[] nodes)
    {
        Vec2[] positions = new Vec2[Constraints.Count];
        for (int node = nodes.Length - 1; node >= 0; node--)
        {
            if (Constraints.Unknown[node] is >= 0 and int unknown)
            {
                positions[unknown] = nodes[node];
            }
        }

        return positions;
    }
}
