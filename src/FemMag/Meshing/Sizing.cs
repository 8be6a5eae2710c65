using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// The rules for the length of edges in each face and along each segment. The figures are those of the default mesh of
/// quadratic elements; linear elements and a given size scale them.
/// </summary>
internal sealed class Sizing
{
    /// <summary>The length aimed at, as a share of a length that no edge may pass.</summary>
    public const double ShareOfLimit = 0.8;

    // Elements across a magnetic part's mean width, and across a place where it is narrower.
    private const double ElementsAcross = 4, ElementsAcrossNeck = 3;

    // A simple core is cheap, so it gets at least this many, for the sake of probes and maps.
    private const double LeastMagneticTriangles = 1200;

    private const double SkinDepths = 0.7, LinearFineness = 0.25;
    private const double Degree = Math.PI / 180, EquilateralArea = 0.4330127;

    // A long strip carries an even field, so its elements may be longer than it is wide.
    private readonly double elementsAlong;

    // However large the size, the mesh has some tens of triangles.
    private readonly double coarsest;

    private readonly Layout layout;
    private readonly MeshOptions options;
    private readonly RayCaster rays;
    private readonly Predicate<int> leavesMagnetic;
    private readonly double[] natural, targets, limits;
    private readonly bool anyMagnetic;
    private readonly double fineness, forMap;

    // How a given size scales the features that it does not bound directly.
    private readonly double detail = 1;

    public Sizing(Layout layout, MeshOptions options)
    {
        (this.layout, this.options, rays) = (layout, options, new RayCaster(layout));
        leavesMagnetic = side => !IsMagnetic(side);
        anyMagnetic = layout.Faces.Exists(IsMagnetic);
        fineness = options.Order == 1 ? LinearFineness : 1;
        elementsAlong = options.Order == 1 ? 100 : 40;
        coarsest = Math.Max(Math.Sqrt(AreaOf(face => face.IsMeshed)) / 4.5, layout.Bounds.Extent / 100);
        forMap = Math.Sqrt(AreaOf(IsMagnetic) / EquilateralArea / LeastMagneticTriangles);
        Parts = new(layout, IsMagnetic);
        natural = NaturalSizes();
        (targets, limits) = (new double[natural.Length], new double[natural.Length]);

        double largest = 0;
        for (int f = 0; f < natural.Length; f++)
        {
            largest = IsBoundBySize(layout.Faces[f]) ? Math.Max(largest, natural[f]) : largest;
        }

        double scale = ShareOfLimit * options.Size / (fineness * largest) ?? 1;
        detail = scale < 1 ? Math.Sqrt(scale) : scale;
        Grade = Math.Clamp((anyMagnetic ? 0.46 : 0.3) * Math.Sqrt(fineness * detail), 0.2, 0.7);
        for (int f = 0; f < natural.Length; f++)
        {
            SetTarget(f, scale);
        }

        double triangles = EstimateTriangles();
        Subdivisions = Math.Max(1, (int)Math.Sqrt(triangles / Math.Max(25_000, 100.0 * layout.Segments.Count)));
    }

    public Parts Parts { get; }

    /// <summary>By how much edges may lengthen per unit of distance.</summary>
    public double Grade { get; }

    /// <summary>The grade away from edges that are short only because the drawing has them so, as on a faceted curve.</summary>
    public double SteepGrade => Math.Min(1.7 * Grade, 0.8);

    /// <summary>
    /// A large mesh is built this many times too coarse and then subdivided. All sizes here are of the coarse mesh.
    /// </summary>
    public int Subdivisions { get; } = 1;

    /// <summary>The factor on the default sizes of corners and other details.</summary>
    public double Detail => fineness * detail * Subdivisions;

    public double Target(int face) => Subdivisions * targets[face];

    /// <summary>The length that no edge in the face may pass; it may be infinite.</summary>
    public double Limit(int face) => Subdivisions * limits[face];

    public bool IsMagnetic(int side) => IsMagnetic(layout.Faces[layout.FaceOf(side)]);

    /// <summary>Whether unlike magnetic regions meet there.</summary>
    public bool IsJoint(int side) =>
        IsMagnetic(side) && IsMagnetic(side ^ 1) && layout.RegionOf(side) != layout.RegionOf(side ^ 1);

    public bool IsMeshed(int side) => layout.Faces[layout.FaceOf(side)].IsMeshed;

    public void CheckCount(double coarseTriangles) =>
        MeshLimits.Check(coarseTriangles * Subdivisions * Subdivisions, options.Order, Blame(options.Where));

    /// <summary>The size for the whole of a segment, from its faces, its curves and its curvature.</summary>
    public double OnSegment(int segment)
    {
        double size = double.MaxValue;
        for (int side = 2 * segment; side <= 2 * segment + 1; side++)
        {
            size = IsMeshed(side) ? Math.Min(size, Math.Min(Target(layout.FaceOf(side)), SkinSize(side))) : size;
        }

        foreach (int curve in layout.CurvesOn(segment))
        {
            size = Math.Min(size, Subdivisions * ShareOfLimit * layout.Drawing.Curves[curve].MeshSize ?? size);
        }

        if (IsJoint(2 * segment))
        {
            // Flux turns sharply at a joint.
            size = Math.Min(size, Detail * Math.Max(0.65 * forMap, layout.Segments[segment].Length / elementsAlong));
        }

        bool magnetic = IsMagnetic(2 * segment) || IsMagnetic(2 * segment + 1);
        Edge edge = layout.Segments[segment].Edge;
        double angle = options.Order == 1 ? 2.5 : magnetic && edge.Radius > size ? 14 : 21;
        angle = Math.Min(angle * detail, options.Order == 1 ? 15 : 30);
        return Math.Min(size, edge.Radius * Degree * Math.Min(angle * Subdivisions, 30));
    }

    /// <summary>The size at a place on a segment, which also resolves the width of a magnetic part and nearby segments.</summary>
    /// <param name="size">That of the whole segment.</param>
    public double At(int segment, double t, double size)
    {
        double shortest = Detail * layout.Segments[segment].Length / elementsAlong;
        for (int side = 2 * segment; side <= 2 * segment + 1; side++)
        {
            if (IsMagnetic(side) && !IsMagnetic(side ^ 1))
            {
                size = Math.Min(size, Math.Max(Detail * ForWidth(side, t), shortest));
            }
        }

        return Math.Min(ForGap(2 * segment, t, size), ForGap(2 * segment + 1, t, size));
    }

    /// <summary>The default size in the face at a side.</summary>
    public double Natural(int side) => natural[layout.FaceOf(side)];

    /// <summary>The default size for the width of the magnetic part behind a side.</summary>
    public double ForWidth(int side, double t)
    {
        double size = Natural(side), width = rays.Across(side, t, ElementsAcrossNeck * size, leavesMagnetic, out _);
        return Math.Clamp(width / ElementsAcrossNeck, size / 12, size);
    }

    /// <summary>The distance from a side to the next magnetic part or rim; infinite when beyond reach.</summary>
    public double GapWidth(int side, double t, double reach) =>
        rays.Across(side, t, reach, entered => IsMagnetic(entered) || !IsMeshed(entered), out _);

    private double ForGap(int side, double t, double size)
    {
        Segment segment = layout.Segments[side / 2];
        bool bulges = side % 2 == 0 ? segment.Edge.Sweep < 0 : segment.Edge.Sweep > 0;
        int met = -1;
        double gap = IsMeshed(side) || bulges ? rays.Across(side, t, size / 2, null, out met) : double.PositiveInfinity;
        if (double.IsInfinity(gap))
        {
            return size;
        }

        // Thin triangles are fine in a gap, if their vertices are abreast; only a mild grading is spent on it.
        double wanted = IsMeshed(side) ? Math.Max(2 * gap, 0.6 * size) : size;
        if (!bulges)
        {
            return wanted;
        }

        // A triangle folds when the arc's tangent passes over its apex, at a chord of √(2·radius·gap).
        double unfolded = (IsMeshed(side) ? 0.9 : 2) * Math.Sqrt(segment.Edge.Radius * gap);
        Segment other = layout.Segments[met / 2];
        bool cusp = other.Touches(t < 0.5 ? segment.A : segment.B) && Math.Min(t, 1 - t) * segment.Length < size / 2;
        return Math.Min(wanted, cusp ? Math.Max(unfolded, size / 4) : unfolded);
    }

    private double SkinSize(int side) => layout.RegionOf(side) == layout.RegionOf(side ^ 1) ? double.MaxValue
        : SkinDepths * Detail * options.Regions[layout.RegionOf(side)].SkinDepth ?? double.MaxValue;

    private bool IsMagnetic(Face face) => face.IsMeshed && options.Regions[face.Region].Magnetic;

    private bool IsBoundBySize(Face face) => anyMagnetic ? IsMagnetic(face) : face.IsMeshed;

    private SourceLocation Blame(SourceLocation where) => where.File is null ? layout.Drawing.Where : where;

    private double AreaOf(Predicate<Face> kind)
    {
        double area = 0;
        layout.Faces.ForEach(face => area += kind(face) ? Math.Abs(face.Area) : 0);
        return area;
    }

    private double[] NaturalSizes()
    {
        double[] sizes = new double[layout.Faces.Count];
        double extent = layout.Bounds.Extent;
        for (int f = 0; f < sizes.Length; f++)
        {
            Face face = layout.Faces[f];
            double size = IsMagnetic(face)
                ? Math.Max(
                    Math.Min(Math.Max(Parts.MeanWidth(f) / ElementsAcross, Math.Sqrt(Parts.Area(f)) / 25), forMap),
                    Parts.LongestSide(f) / elementsAlong)
                : anyMagnetic ? Math.Min(extent / 8, face.Bounds.Extent / 3)
                : Math.Min(extent / 12, face.Bounds.Extent / 8);
            sizes[f] = Math.Max(size, 100 * layout.Tolerance);
        }

        return sizes;
    }

    private void SetTarget(int f, double scale)
    {
        Face face = layout.Faces[f];
        if (!face.IsMeshed)
        {
            return;
        }

        double? own = options.Regions[face.Region].Size;
        limits[f] = own ?? (IsBoundBySize(face) ? options.Size : null) ?? double.PositiveInfinity;
        double size = fineness * natural[f] * detail;
        if (options.Size is { } given)
        {
            // Air follows a given size in proportion, but is not made finer than the steel by it.
            size = own is not null ? double.MaxValue
                : IsBoundBySize(face) ? size
                : Math.Min(size, Math.Max(fineness * natural[f] * scale, given));
        }

        targets[f] = Math.Min(Math.Min(size, ShareOfLimit * limits[f]), coarsest);
    }

    /// <summary>Refuses too many, pointing at the size that asks for most. Returns those that fill the faces evenly.</summary>
    private double EstimateTriangles()
    {
        double even = 0, graded = 0, most = 0;
        SourceLocation where = options.Where;
        for (int f = 0; f < targets.Length; f++)
        {
            Face face = layout.Faces[f];
            double count = face.IsMeshed ? Math.Abs(face.Area) / (EquilateralArea * targets[f] * targets[f]) : 0;
            even += count;
            if (count > most)
            {
                (most, where) = (count, options.Regions[face.Region] is { Size: not null } own ? own.Where : options.Where);
            }
        }

        for (int s = 0; s < layout.Segments.Count; s++)
        {
            double size = OnSegment(s), count = 2 * layout.Segments[s].Length / size / Grade;
            graded += count;
            if (count > most)
            {
                (most, where) = (count, Asker(s, size) ?? where);
            }
        }

        MeshLimits.Check(Math.Max(even, graded), options.Order, Blame(where));
        return even;
    }

    private SourceLocation? Asker(int segment, double size)
    {
        foreach (int curve in layout.CurvesOn(segment))
        {
            if (ShareOfLimit * layout.Drawing.Curves[curve].MeshSize <= size)
            {
                return layout.Drawing.Curves[curve].Where;
            }
        }

        int side = IsMeshed(2 * segment) && SkinSize(2 * segment) <= size ? 2 * segment : 2 * segment + 1;
        return IsMeshed(side) && SkinSize(side) <= size ? options.Regions[layout.RegionOf(side)].Where : null;
    }
}
