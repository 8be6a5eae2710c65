using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Femm;

/// <summary>
/// The faces that a .fem file's lines enclose: a wire's fill needs their areas, and a label in none is ignored.
/// </summary>
internal sealed class FemmFaces
{
    private readonly Layout layout;
    private readonly List<int>?[] sides;

    public FemmFaces(IReadOnlyList<Curve> curves, SourceLocation where)
    {
        layout = new(new Drawing { Curves = curves, EnclosedRegion = 0, Where = where });
        sides = new List<int>?[layout.Faces.Count];
        for (int side = 0; side < 2 * layout.Segments.Count; side++)
        {
            (sides[layout.FaceOf(side)] ??= []).Add(side);
        }
    }

    public IEnumerable<Face> All => layout.Faces.Where(face => face.IsMeshed);

    /// <summary>Null outside everything.</summary>
    public Face? At(Vec2 point)
    {
        for (int i = 0; i < sides.Length; i++)
        {
            if (layout.Faces[i] is { IsMeshed: true } face && face.Bounds.Contains(point) && WindingAngle(i, point) > Math.PI)
            {
                return face;
            }
        }

        return null;
    }

    private double WindingAngle(int face, Vec2 point)
    {
        double angle = 0;
        foreach (int side in sides[face] ?? [])
        {
            angle += layout.Along(side).AngleSeenFrom(point);
        }

        return angle;
    }
}
