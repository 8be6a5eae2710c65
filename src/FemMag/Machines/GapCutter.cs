using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Machines;

/// <summary>Finds the air gap between a rotor and its stator, and draws a band into the middle of it.</summary>
internal sealed class GapCutter
{
    // The share of the gap that is left to the mesh on each side of the band, in order of preference.
    private static readonly double[] Margins = [1.0 / 3, 0.27, 0.39, 0.21];

    private readonly Device device;
    private readonly Rotor rotor;
    private readonly Layout layout;
    private readonly List<Boundary> boundaries;
    private readonly List<Curve> circles = [];

    private GapCutter(Device device)
    {
        (this.device, rotor, layout, boundaries) = (device, device.Rotor!, new(device.Drawing!), [.. device.Boundaries]);
    }

    /// <summary>
    /// The device with a band in each gap of its rotor. One that has a band stays as it is.
    /// </summary>
    /// <exception cref="InputException">The rotor cannot turn.</exception>
    public static Device Cut(Device device)
    {
        if (device.Boundaries.Any(boundary => boundary is AirGapBand))
        {
            return device;
        }

        return device.Drawing is not null
            ? new GapCutter(device).Cut()
            : throw new InputException(device.Rotor!.Where, "a rotor in a mesh from a file needs a boundary of type \"band\": "
                + "a physical group of two circles about the rotor's centre, with only air or no mesh between them.");
    }

    private Device Cut()
    {
        Part[] parts = Parts(), turning = Array.FindAll(parts, part => rotor.Regions.Contains(part.Region));
        if (turning.Length == 0)
        {
            throw new InputException(rotor.Where, "the rotor's regions are all air, or later regions paint over them.");
        }

        Part innermost = turning.MinBy(part => part.Nearest)!, outermost = turning.MaxBy(part => part.Farthest)!;
        Part[] others = [.. parts.Except(turning)];
        Part[] outside = Array.FindAll(others, part => part.Farthest > outermost.Farthest + layout.Tolerance);
        Part[] inside = [.. others.Except(outside).Where(part => part.Nearest < innermost.Nearest - layout.Tolerance)];

        // What lies inside an inner rotor is its shaft, unless it has windings.
        if (inside.Length > 0 && (outside.Length == 0 || Array.Exists(inside, IsWound)))
        {
            Part stator = inside.MaxBy(part => part.Farthest)!;
            AddBand(stator.Farthest, innermost.Nearest, innermost, stator);
        }

        if (outside.MinBy(part => part.Nearest) is { } nearest)
        {
            AddBand(outermost.Farthest, nearest.Nearest, outermost, nearest);
        }

        return circles.Count > 0
            ? device with { Boundaries = boundaries, Drawing = WithCircles() }
            : throw new InputException(rotor.Where,
                "there is no stator: nothing but air lies inside or outside the rotor's regions. " + Machine.SplitAdvice);
    }

    private bool IsWound(Part part) =>
        device.Windings.Any(winding => winding.Sides.Any(side => side.Regions.Contains(part.Region)));

    // The faces that are not air.
    private Part[] Parts()
    {
        var parts = new Part?[layout.Faces.Count];
        bool[] isAir = [.. device.Regions.Select((region, r) => region.IsOpenSpace || BandClearing.IsAir(device, r))];
        for (int side = 0; side < 2 * layout.Segments.Count; side++)
        {
            if (layout.RegionOf(side) is not Drawing.Hole and int region && !isAir[region])
            {
                (Edge edge, int face) = (layout.Along(side), layout.FaceOf(side));
                (_, double nearest, double farthest) = parts[face] ?? new(0, Holds(face, rotor.Centre) ? 0 : double.MaxValue, 0);
                parts[face] = new(region, Math.Min(nearest, edge.DistanceTo(rotor.Centre)), Math.Max(farthest, Farthest(edge)));
            }
        }

        return [.. parts.OfType<Part>()];
    }

    private double Farthest(Edge edge)
    {
        double ends = Math.Max((edge.From - rotor.Centre).Length, (edge.To - rotor.Centre).Length);
        Vec2 outward = edge.IsArc ? edge.Centre - rotor.Centre : default;
        return outward.Length <= layout.Tolerance ? ends
            : Math.Max(ends,
                (edge.PointAt(edge.Nearest(edge.Centre + edge.Radius / outward.Length * outward)) - rotor.Centre).Length);
    }

    private void AddBand(double from, double to, Part turning, Part standing)
    {
        double gap = to - from;
        if (gap < 3e-4 * to)
        {
            throw from == turning.Farthest ? Collision(turning, from, standing, to) : Collision(turning, to, standing, from);
        }

        // An arc that was drawn along the gap must not lie on the band's circles, or so near as to leave a sliver.
        double[] drawn = [.. layout.Segments.Select(segment => segment.Edge)
            .Where(edge => edge.IsArc && (edge.Centre - rotor.Centre).Length < 0.05 * gap)
            .Select(arc => Math.Min(arc.Radius - from, to - arc.Radius) / gap)];
        double margin =
            Margins.FirstOrDefault(share => Array.TrueForAll(drawn, place => Math.Abs(place - share) > 0.05), Margins[0]);
        bool anti = AddCircle(from + margin * gap, gap) | AddCircle(to - margin * gap, gap);
        boundaries.Add(new AirGapBand("air gap", rotor.Centre, anti, Where: rotor.Where));
    }

    private InputException Collision(Part turning, double ownRadius, Part standing, double otherRadius)
    {
        (string own, string other) = (device.Regions[turning.Region].Name, device.Regions[standing.Region].Name);
        string Length(double metres) => $"{metres / device.Unit.Metres:G6} {device.Unit.Name}";
        return new(rotor.Where, $"the rotor would hit the stator: about the centre {rotor.Centre / device.Unit.Metres}, "
            + $"its region '{own}' reaches a radius of {Length(ownRadius)}, and '{other}' reaches {Length(otherRadius)}. "
            + $"Leave an air gap, check rotor.centre, or list '{other}' in rotor.regions if it turns too."
            + (layout.Drawing.Labels.Count(label => label.Region == turning.Region) > 1 ? " " + Machine.SplitAdvice : ""));
    }

    // Adds the arcs of a circle that lie in the drawing, and returns whether they end on an antiperiodic boundary.
    private bool AddCircle(double radius, double gap)
    {
        List<(double Angle, int Segment)> cuts = Cuts(radius);
        cuts = cuts.Count > 0 ? cuts : [(0, -1)];
        bool anti = false;
        int before = circles.Count;
        for (int i = 0; i < cuts.Count; i++)
        {
            double from = cuts[i].Angle, sweep = (i + 1 < cuts.Count ? cuts[i + 1].Angle : cuts[0].Angle + Math.Tau) - from;
            Vec2 At(double share) => rotor.Centre + radius * Vec2.FromAngle(from + share * sweep);
            bool drawn = sweep * radius > 4 * layout.Tolerance && RegionAt(At(0.5)) != Drawing.Hole;
            for (int k = 0, count = (int)Math.Ceiling(sweep / 3.2); drawn && k < count; k++)
            {
                circles.Add(new(new(At((double)k / count), At((k + 1.0) / count), sweep / count), boundaries.Count,
                    EdgeLength(radius, gap), rotor.Where));
            }

            anti |= cuts[i].Segment >= 0 && IsAntiperiodicRim(cuts[i].Segment);
        }

        return circles.Count > before ? anti : throw OpenGap();
    }

    private bool IsAntiperiodicRim(int segment) =>
        (layout.RegionOf(2 * segment) == Drawing.Hole || layout.RegionOf(2 * segment + 1) == Drawing.Hole)
        && (device.Boundaries.ElementAtOrDefault(layout.MarkerOf(segment)) as PeriodicBoundary ?? throw OpenGap()).Anti;

    private InputException OpenGap() => new(rotor.Where,
        "the air gap must be a whole ring of air about rotor.centre, "
        + "or a sector of one between periodic or antiperiodic boundaries.");

    // The field along the gap has no detail much finer than the gap is wide.
    private double EdgeLength(double radius, double gap) =>
        Math.Min(Math.Clamp(1.5 * gap, radius / 150, radius / 8) * (device.Mesh.Order == 1 ? 0.5 : 1),
            2 * device.Mesh.Size ?? radius);

    private List<(double Angle, int Segment)> Cuts(double radius)
    {
        List<(double Angle, int Segment)> cuts = [];
        Span<Vec2> points = stackalloc Vec2[2];
        foreach (Edge half in Outline.Circle(rotor.Centre, radius).Edges)
        {
            for (int s = 0; s < layout.Segments.Count; s++)
            {
                foreach (Vec2 point in points[..Crossings.Find(half, layout.Segments[s].Edge, layout.Tolerance, points)])
                {
                    cuts.Add(((point - rotor.Centre).Angle, s));
                }
            }
        }

        cuts.Sort();
        return cuts;
    }

    // The circles split faces, and the pieces must keep the region that a label gave the whole.
    private Drawing WithCircles()
    {
        Drawing drawing = layout.Drawing with { Curves = [.. layout.Drawing.Curves, .. circles] };
        if (drawing.Labels.Count == 0)
        {
            return drawing;
        }

        bool OnCircle(Label label) => circles.Exists(circle => circle.Edge.DistanceTo(label.At) < 4 * layout.Tolerance);
        List<Label> labels = [.. drawing.Labels.Where(label => !OnCircle(label))];
        var split = new Layout(drawing with { EnclosedRegion = drawing.EnclosedRegion ?? 0, Labels = [.. labels] });
        for (int side = 0; side < 2 * split.Segments.Count; side++)
        {
            if (split.MarkerOf(side / 2) >= device.Boundaries.Count && split.Along(side) is var edge)
            {
                Vec2 beside = edge.Middle + 1e-6 * edge.Radius * edge.TangentAt(0.5).Perpendicular;
                labels.Add(new(beside, RegionAt(beside), rotor.Where));
            }
        }

        return drawing with { Labels = labels };
    }

    private int RegionAt(Vec2 point) => Enumerable.Range(0, layout.Faces.Count)
        .Where(face => layout.Faces[face].IsMeshed && Holds(face, point)).Select(face => layout.Faces[face].Region)
        .FirstOrDefault(Drawing.Hole);

    private bool Holds(int face, Vec2 point) => layout.Faces[face].Bounds.Contains(point)
        && Enumerable.Range(0, 2 * layout.Segments.Count).Where(side => layout.FaceOf(side) == face)
            .Sum(side => layout.Along(side).AngleSeenFrom(point)) > Math.PI;

    /// <summary>A face, with the least and the greatest radius of its points [m].</summary>
    private sealed record Part(int Region, double Nearest, double Farthest);
}
