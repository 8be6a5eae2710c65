using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>The magnetic parts of a layout: magnetic faces that touch make one part.</summary>
internal sealed class Parts
{
    private readonly DisjointSets parts;
    private readonly double[] areas, perimeters, longest;
    private readonly int[] outlines;

    /// <param name="isMagnetic">Of a side.</param>
    public Parts(Layout layout, Predicate<int> isMagnetic)
    {
        int count = layout.Faces.Count, sides = 2 * layout.Segments.Count;
        (parts, areas, perimeters) = (new(count), new double[count], new double[count]);
        (longest, outlines) = (new double[count], new int[count]);
        var loops = new DisjointSets(layout.Vertices.Length);
        for (int side = 0; side < sides; side++)
        {
            if (isMagnetic(side) && isMagnetic(side ^ 1))
            {
                parts.Join(layout.FaceOf(side), layout.FaceOf(side ^ 1));
            }
            else if (isMagnetic(side))
            {
                loops.Join(layout.Segments[side / 2].A, layout.Segments[side / 2].B);
            }
        }

        bool[] counted = new bool[layout.Vertices.Length];
        for (int side = 0; side < sides; side++)
        {
            if (isMagnetic(side) && !isMagnetic(side ^ 1))
            {
                Segment segment = layout.Segments[side / 2];
                int part = parts.Find(layout.FaceOf(side)), loop = loops.Find(segment.A);
                perimeters[part] += segment.Length;
                longest[part] = Math.Max(longest[part], segment.Length);
                outlines[part] += counted[loop] ? 0 : 1;
                counted[loop] = true;
            }
        }

        for (int face = 0; face < count; face++)
        {
            areas[parts.Find(face)] += Math.Abs(layout.Faces[face].Area);
        }
    }

    /// <summary>Of the part that a face belongs to.</summary>
    public double Area(int face) => areas[parts.Find(face)];

    public double MeanWidth(int face) => 2 * Area(face) / perimeters[parts.Find(face)];

    public double LongestSide(int face) => longest[parts.Find(face)];

    /// <summary>Whether the part has a window, so that flux can go round in it without entering the air.</summary>
    public bool IsClosed(int face) => outlines[parts.Find(face)] > 1;
}
