using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.MeshFiles;

/// <summary>Nodes and elements as a file lists them. Several threads may fill different entries at once.</summary>
internal sealed class RawMesh
{
    /// <summary>In <see cref="Corners"/>: a line has no third corner, and an element that is left out has none at all.</summary>
    public const int Absent = -1;

    private int[] tags = [], denseIndex = [];
    private Dictionary<int, int>? sparseIndex;
    private int[]? middles;

    /// <summary>In the file's unit.</summary>
    public Vec2[] Nodes { get; private set; } = [];

    public double[] Heights { get; private set; } = [];

    /// <summary>Three nodes per element.</summary>
    public int[] Corners { get; private set; } = [];

    /// <summary>The nodes on the edges after each corner, plus one; 0 for a linear element. Null when all are linear.</summary>
    public int[]? Middles => middles;

    /// <summary>The number of each element's group in the file.</summary>
    public int[] Groups { get; private set; } = [];

    /// <summary>Where each element stands in the file, for messages.</summary>
    public int[] Positions { get; private set; } = [];

    /// <summary>Further lines: two nodes and a group for each.</summary>
    public List<int> ExtraLines { get; } = [];

    public Dictionary<int, string> SurfaceNames { get; } = [];
    public Dictionary<int, string> CurveNames { get; } = [];

    public void ReserveNodes(int count) => (Nodes, Heights, tags) = (new Vec2[count], new double[count], new int[count]);

    public void ReserveElements(int count) => (Corners, Groups, Positions) = (new int[3 * count], new int[count], new int[count]);

    public void SetTag(int node, int tag) => tags[node] = tag;

    public void ReadPoint(NumberScanner scanner, int node, bool withHeight)
    {
        double x = scanner.Real(), y = scanner.Real(), z = withHeight ? scanner.Real() : 0;
        (Nodes[node], Heights[node]) = Math.Abs(x) + Math.Abs(y) + Math.Abs(z) < 1e15
            ? (new Vec2(x, y), z)
            : throw scanner.Error("a node's coordinate is not a number, or is out of all range.");
    }

    /// <summary>Call once all nodes are read.</summary>
    public void IndexNodes(NumberScanner scanner)
    {
        denseIndex = Arrays.Filled(2 * tags.Length + 2, Absent);
        for (int node = 0; node < tags.Length; node++)
        {
            int tag = tags[node];
            if ((uint)tag < (uint)denseIndex.Length ? denseIndex[tag] != Absent : !(sparseIndex ??= []).TryAdd(tag, node))
            {
                throw scanner.Error($"two of the nodes before this have the number {tag}.");
            }

            if ((uint)tag < (uint)denseIndex.Length)
            {
                denseIndex[tag] = node;
            }
        }
    }

    /// <summary>Reads a node's number and returns its index.</summary>
    public int ReadNode(NumberScanner scanner, int width = 4)
    {
        int tag = scanner.Integer(width);
        int node = (uint)tag < (uint)denseIndex.Length ? denseIndex[tag] : sparseIndex?.GetValueOrDefault(tag, Absent) ?? Absent;
        return node != Absent ? node : throw Unlisted(scanner, tag);
    }

    /// <summary>Reads the nodes of a point, line or triangle, which has one, two or three corners.</summary>
    public void ReadElement(NumberScanner scanner, int element, int corners, int group, int width = 4)
    {
        for (int k = 0; k < 3; k++)
        {
            Corners[3 * element + k] = k < corners ? ReadNode(scanner, width) : Absent;
        }

        (Groups[element], Positions[element]) = (group, scanner.Position);
    }

    public void SetMiddle(int corner, int node)
    {
        if (middles is null)
        {
            Interlocked.CompareExchange(ref middles, new int[Corners.Length], null);
        }

        middles[corner] = node + 1;
    }

    public void AddLine(int a, int b, int group) => ExtraLines.AddRange([a, b, group]);

    private static InputException Unlisted(NumberScanner scanner, int tag) =>
        scanner.Error($"the node {tag} is used, but is not listed.");
}
