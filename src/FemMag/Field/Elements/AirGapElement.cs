using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// The exact field of a ring of air, in terms of A on its two circles, a and b. In (θ, ln r) the ring is a strip of width L
/// with the energy (ν0/2)·∬[k_c·(a − b′)² + k_s·(a − a′)²/2 + k_s·(b − b′)²/2] dθ dθ′, where k_c and k_s are π/(4L²) over
/// cosh² and sinh² of π(θ − θ′)/(2L). That is the Fourier air-gap element summed over its orders. The kernels die out
/// within a few widths, so the matrix stays sparse, and they are smooth in the rotor's angle, and so is the torque.
/// </summary>
/// <remarks>A turn is the angle [rad] of the inner part against the outer, beyond what the boundary itself gives.</remarks>
internal sealed class AirGapElement
{
    // In widths. The kernels have fallen to 3e-6 of their size there.
    private const double Reach = 4.5;

    private readonly AirGapBand band;
    private readonly double width, reach, decay, size;

    public AirGapElement(Device device, FunctionSpace space, int marker)
    {
        band = (AirGapBand)device.Boundaries[marker];
        Shape = BandShape.Of(band, marker, space.Mesh);
        width = Math.Log(Shape.Outer / Shape.Inner);
        (reach, decay, size) = (Reach * width, Math.PI / width, Physics.Nu0 * Math.PI / (width * width));
        Inner = new(space, band, marker, vertex => Shape.IsInside(space.Mesh.Vertices[vertex]), width);
        Outer = new(space, band, marker, vertex => !Shape.IsInside(space.Mesh.Vertices[vertex]), width);
        Sectors = Math.Max(1, (int)Math.Round(Math.Tau / Inner.Span));
        if (Math.Max(Math.Abs(Inner.Span - Sector), Math.Abs(Outer.Span - Sector)) > 1e-3 * Sector
            || (band.Anti && Sectors % 2 == 1))
        {
            throw new InputException(band.Where,
                $"the two sides of air-gap band '{band.Name}' span {double.RadiansToDegrees(Inner.Span):G6} and "
                + $"{double.RadiansToDegrees(Outer.Span):G6} degrees. Both must span 360 over the same "
                + $"{(band.Anti ? "even" : "whole")} number.");
        }
    }

    // The shift brings the outer edge's angles into the inner's frame, and the sign is that of its sector.
    private delegate void PairVisitor(BandEdge inner, BandEdge outer, double shift, double sign);

    public BandShape Shape { get; }
    public BandCircle Inner { get; }
    public BandCircle Outer { get; }

    /// <summary>How many copies of the band make a whole ring.</summary>
    public int Sectors { get; }

    public double Sector => Math.Tau / Sectors;
    public bool Anti => band.Anti;

    /// <summary>The stiffness that no turn changes.</summary>
    public List<CouplingBlock> AlongCircles() => [.. Along(Inner), .. Along(Outer)];

    /// <summary>The stiffness between the two circles.</summary>
    public List<CouplingBlock> Across(double turn)
    {
        List<CouplingBlock> blocks = [];
        Pairs(turn, turn, (inner, outer, shift, sign) => blocks.Add(Block(inner, outer, shift, sign, 1, 1)));
        return blocks;
    }

    /// <summary>Blocks with no stiffness among all the nodes that are coupled at any turn in a range.</summary>
    public List<CouplingBlock> Couplings(double leastTurn, double greatestTurn)
    {
        List<CouplingBlock> blocks = [];
        Pairs(leastTurn - 1e-9, greatestTurn + 1e-9,
            (inner, outer, _, _) => blocks.Add(new([.. inner.Nodes, .. outer.Nodes], [])));
        return blocks;
    }

    /// <summary>The torque on the inner part [N·m per metre of depth]: the fall of the band's energy with the turn.</summary>
    /// <param name="potential">The coefficient of a node.</param>
    public double Torque(double turn, Func<int, double> potential)
    {
        double torque = 0;
        Pairs(turn, turn, (inner, outer, shift, sign) =>
        {
            ReadOnlySpan<double> a = [potential(inner.Nodes[0]), potential(inner.Nodes[1]), potential(inner.Nodes[2])];
            ReadOnlySpan<double> b = [potential(outer.Nodes[0]), potential(outer.Nodes[1]), potential(outer.Nodes[2])];
            foreach (BandPoint p in inner.Coarse)
            {
                for (outer.Near(p.Angle - shift, reach, out int k, out int end); k < end; k++)
                {
                    ref readonly BandPoint q = ref outer.Fine[k];
                    double apart = p.Angle - shift - q.Angle, fall = Math.Exp(-decay * apart);
                    double step = p.Value(a) - sign * q.Value(b);
                    torque += p.Weight * q.Weight * fall * (1 - fall) / ((1 + fall) * (1 + fall) * (1 + fall)) * step * step;
                }
            }
        });
        return size * decay * torque / 2;
    }

    /// <summary>B at a point of the band [T], in the axes of the outer part, from the Poisson kernel of the strip.</summary>
    public Vec2 FluxDensity(Vec2 at, double turn, Func<int, double> potential)
    {
        // The quadrature resolves the kernel only some way from the circles, so B is continued in a line from there.
        Vec2 offset = at - Shape.Centre, radial = offset / offset.Length;
        double place = Math.Log(offset.Length / Shape.Inner) / width;
        Vec2 Slopes(double height) =>
            Poisson(Inner, offset.Angle - Offset(turn), height, potential) + Poisson(Outer, offset.Angle, 1 - height, potential);
        Vec2 low = Slopes(0.4), high = Slopes(0.6);
        return ((low + (place - 0.4) / 0.2 * (high - low)) / offset.Length).Turned(radial);
    }

    private double Offset(double turn) => turn + band.InnerAngle - band.OuterAngle;

    private double Sign(int sectors) => band.Anti && sectors % 2 != 0 ? -1 : 1;

    // One circle's share of (∂A/∂θ, −∂A/∂ln r), at a share of the width from it. The kernel is sin u/(2L·(cosh v − cos u)).
    private Vec2 Poisson(BandCircle circle, double angle, double height, Func<int, double> potential)
    {
        const int Parts = 16;
        (double sin, double cos) = Math.SinCos(Math.PI * height);
        Vec2 sum = default;
        circle.Visit(angle - 2 * reach, angle + 2 * reach, Sector, (edge, sectors) =>
        {
            double[] a = Array.ConvertAll(edge.Nodes, node => Sign(sectors) * potential(node));
            int count = Parts * edge.Fine.Length / 4;
            for (int i = 0; i < count; i++)
            {
                double s = (i + 0.5) / count, v = decay * (angle - sectors * Sector - double.Lerp(edge.From, edge.To, s));
                double value = (1 - s) * a[0] + s * a[1] + (edge.Fine[0].Middle > 0 ? 4 * s * (1 - s) * a[2] : 0);
                double cosh = Math.Cosh(Math.Clamp(v, -50, 50)), outward = circle == Inner ? 1 : -1;
                sum += value * (edge.To - edge.From) / count / ((cosh - cos) * (cosh - cos))
                    * new Vec2(-sin * Math.Sinh(Math.Clamp(v, -50, 50)), outward * (1 - cos * cosh));
            }
        });
        return decay / (2 * width) * sum;
    }

    // Visits the inner and outer edges that come within reach at any turn in a range.
    private void Pairs(double leastTurn, double greatestTurn, PairVisitor visit)
    {
        foreach (BandEdge inner in Inner.Edges)
        {
            Outer.Visit(
                inner.From + Offset(leastTurn) - reach, inner.To + Offset(greatestTurn) + reach, Sector,
                (outer, sectors) => visit(inner, outer, sectors * Sector - Offset(leastTurn), Sign(sectors)));
        }
    }

    private List<CouplingBlock> Along(BandCircle circle)
    {
        List<CouplingBlock> blocks = [];
        foreach (BandEdge edge in circle.Edges)
        {
            // Each pair once, but an edge with itself meets each pair of its points twice.
            circle.Visit((edge.From + edge.To) / 2, edge.To + reach, Sector, (other, sectors) =>
            {
                double share = ReferenceEquals(other, edge) && sectors == 0 ? 0.5 : 1;
                blocks.Add(Block(edge, other, sectors * Sector, Sign(sectors), -1, share));
            });
        }

        return blocks;
    }

    // ∬k·(a − sign·b)² over two edges. With `kernel` 1 the kernel is k_c, and with −1 it is k_s.
    private CouplingBlock Block(BandEdge first, BandEdge second, double shift, double sign, double kernel, double share)
    {
        double[] block = new double[36];
        foreach (BandPoint p in first.Coarse)
        {
            // The basis functions sum to 1 at the ends, so five moments of the second edge give all that is needed.
            double total = 0, s = 0, m = 0, ss = 0, sm = 0, mm = 0;
            for (second.Near(p.Angle - shift, reach, out int k, out int end); k < end; k++)
            {
                ref readonly BandPoint q = ref second.Fine[k];
                double fall = Math.Exp(-decay * (p.Angle - shift - q.Angle));
                double weight = q.Weight * fall / ((1 + kernel * fall) * (1 + kernel * fall));
                (total, s, m) = (total + weight, s + weight * q.Second, m + weight * q.Middle);
                ss += weight * q.Second * q.Second;
                sm += weight * q.Second * q.Middle;
                mm += weight * q.Middle * q.Middle;
            }

            ReadOnlySpan<double> own = [p.First, p.Second, p.Middle], means = [total - s, s, m];
            ReadOnlySpan<double> products = [total - 2 * s + ss, s - ss, m - sm, s - ss, ss, sm, m - sm, sm, mm];
            double scale = share * size * p.Weight;
            for (int i = 0; i < 3 && total > 0; i++)
            {
                for (int j = 0; j < 3; j++)
                {
                    block[6 * i + j] += scale * total * own[i] * own[j];
                    block[6 * (3 + j) + i] = block[6 * i + 3 + j] -= scale * sign * own[i] * means[j];
                    block[6 * (3 + i) + 3 + j] += scale * products[3 * i + j];
                }
            }
        }

        return new([.. first.Nodes, .. second.Nodes], block);
    }
}
