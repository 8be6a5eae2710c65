using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Femm;

/// <summary>
/// The faces that a .fem file's lines enclose. A wire's fill needs a face's area, and FEMM ignores a label that is in none.
/// </summary>
internal sealed class FemmFaces
{
    public const int Outside = -1;

    private readonly Layout layout;
    private readonly ILookup<int, Edge> rims;
    private readonly Dictionary<Vec2, int> found = [];

    public FemmFaces(IReadOnlyList<Curve> curves, SourceLocation where)
    {
        layout = new(new Drawing { Curves = curves, EnclosedRegion = 0, Where = where });
        rims = Enumerable.Range(0, 2 * layout.Segments.Count).ToLookup(layout.FaceOf, layout.Along);
    }

    public IEnumerable<int> All => Enumerable.Range(0, layout.Faces.Count).Where(face => layout.Faces[face].IsMeshed);

    public double Area(int face) => layout.Faces[face].Area;

    public int At(Vec2 point) => found.TryGetValue(point, out int known) ? known : found[point] = All.FirstOrDefault(
        face =>
            layout.Faces[face].Bounds.Contains(point) && rims[face].Sum(edge => edge.AngleSeenFrom(point)) > Math.PI, Outside);
}
