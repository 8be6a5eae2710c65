using FemMag.Foundation;

namespace FemMag.MeshFiles;

/// <summary>Gmsh's element types: those that we read, and the names of those that we refuse.</summary>
internal static class GmshElements
{
    private const int Line = 1, Triangle = 2, QuadraticLine = 8, QuadraticTriangle = 9, Point = 15;

    public static bool IsLine(int type) => type is Line or QuadraticLine;

    /// <summary>Reads the nodes of one element.</summary>
    /// <param name="width">The bytes of a node's number in a binary file.</param>
    public static void Read(NumberScanner from, RawMesh raw, int element, int type, int group, int width)
    {
        int corners = type switch
        {
            Triangle or QuadraticTriangle => 3,
            Line or QuadraticLine => 2,
            Point => 1,
            _ => throw Unsolved(from, type),
        };
        raw.ReadElement(from, element, corners, group, width);
        if (corners == 3 && group == 0)
        {
            throw Ungrouped(from, raw.Nodes[raw.Corners[3 * element]]);
        }

        for (int k = 0; type == QuadraticTriangle && k < 3; k++)
        {
            raw.SetMiddle(3 * element + k, raw.ReadNode(from, width));
        }

        if (type == QuadraticLine)
        {
            raw.ReadNode(from, width);
        }
    }

    private static InputException Ungrouped(NumberScanner from, Vec2 at) =>
        from.Error($"the triangle at {at} is in no physical group. Give every surface one, and do not use Mesh.SaveAll.");

    private static InputException Unsolved(NumberScanner from, int type)
    {
        string kind = type switch
        {
            3 or 10 or 16 or (>= 36 and <= 41) => "quadrangles",
            (>= 4 and <= 7) or (>= 11 and <= 14) or (>= 17 and <= 19) or (>= 29 and <= 31) => "3D elements",
            >= 20 and <= 28 => "elements of order 3 or higher",
            _ => "elements of an unknown kind",
        };
        return from.Error($"the mesh has {kind} (element type {type}). FemMag solves triangles of 3 or 6 nodes.");
    }
}
