using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Losses;

/// <summary>How far the mesh leaves a goal from its true value, relative to it.</summary>
/// <param name="ByTriangle">Where the error arises. These sum to about the whole.</param>
/// <param name="OfLoss">Whether the goal is the field loss. Where there is none, it is the energy.</param>
internal sealed record MeshError(double Relative, double[] ByTriangle, bool OfLoss);

/// <summary>
/// A dual-weighted residual estimate on the basis functions of the next order, at the fundamental. Each such function
/// gives the coefficient that it would take if it alone were added; the adjoint field says what that does to the loss.
/// The errors of the quadrature rule and, for linear elements, of the chords are added.
/// </summary>
internal sealed class ErrorEstimator
{
    private const int Chunk = 512;

    // Functions taken one at a time, and only of the next order, find about 0.7 to 1.2 of the error of a linear problem.
    private const double Margin = 1.25;

    private readonly FieldSolution solution;
    private readonly FieldModel model;
    private readonly FunctionSpace space;
    private readonly int first, nodes, functions;
    private readonly double omega;
    private readonly CurrentDensity current;
    private readonly Dictionary<int, Vec2> chords = [];
    private readonly double[] byTriangle;
    private Complex[]? adjoint;
    private CurrentDensity? adjointCurrent;

    private ErrorEstimator(FieldSolution solution)
    {
        (this.solution, model, space, first) = (solution, solution.Model, solution.Model.Space, solution.Harmonics.Fundamental);
        nodes = space.NodesPerElement;
        functions = space.Order == 1 ? 6 : Element.MostFunctions;
        omega = solution.Harmonics.Omega(first);
        (current, byTriangle) = (CurrentDensity.Of(solution, first), new double[space.Mesh.TriangleCount]);
        foreach (CurvedEdge edge in space.Order == 1 ? space.Mesh.CurvedEdges : [])
        {
            chords[space.Edges.Between(edge.A, edge.B)] = edge.Middle;
        }
    }

    /// <param name="solution">With no ripple.</param>
    /// <param name="preconditioner">As the solve left it. Its factors are released.</param>
    public static MeshError Estimate(FieldSolution solution, Preconditioner preconditioner)
    {
        if (solution.Harmonics.Fundamental > 0 && Largest(solution.Of(1)) <= 1e-10 * Largest(solution.Of(0)))
        {
            // Only DC drives the field, and the fundamental is round-off.
            preconditioner.Release();
            return new(0, new double[solution.Model.Space.Mesh.TriangleCount], OfLoss: false);
        }

        var estimator = new ErrorEstimator(solution);
        estimator.SolveAdjoint(preconditioner);

        // The factors are most of the memory, and the edges can take their place.
        preconditioner.Release();
        return estimator.Estimate();
    }

    private static double Largest(ReadOnlySpan<Complex> unknowns) => unknowns.ToArray().Max(unknown => unknown.Magnitude);

    private void SolveAdjoint(Preconditioner preconditioner)
    {
        Discretisation discretisation = solution.Discretisation;
        bool[] lossy = [.. model.Device.Regions.Select((region, r) => omega > 0 && region.IsCore && !model.Laws[r].IsLossless)];
        var gradients = new Complex[space.Mesh.TriangleCount * nodes];
        Workers.ForRanges(space.Mesh.TriangleCount, Chunk, (from, to) =>
        {
            var point = new PointState(solution, nodes);
            for (int t = from; t < to; t++)
            {
                for (int q = 0; q < space.Rule.Length && lossy[space.Mesh.Regions[t]]; q++)
                {
                    point.MoveTo(t, space.Rule[q]);
                    for (int i = 0; i < nodes; i++)
                    {
                        gradients[t * nodes + i] += Complex.Conjugate(Along(point.LossGradient, point.Area * point.Curls[i]));
                    }
                }
            }
        });

        var load = new Complex[discretisation.Size];
        for (int t = 0; t < space.Mesh.TriangleCount; t++)
        {
            for (int i = 0; i < nodes && lossy[space.Mesh.Regions[t]]; i++)
            {
                int node = space.Node(t, i);
                load[Math.Max(0, discretisation.Constraints.Unknown[node])] +=
                    gradients[t * nodes + i].Times(discretisation.Constraints.Sign[node]);
            }
        }

        if (Array.Exists(load, entry => entry != 0))
        {
            preconditioner.SolveFundamental(load);
            Complex[] currents = discretisation.Circuit.LoopsOnly(load.AsSpan(discretisation.FirstLoop));
            (adjoint, adjointCurrent) = (load, new(discretisation, omega, load, currents, impressed: false));
        }
    }

    private MeshError Estimate()
    {
        int count = space.Mesh.TriangleCount;
        var sums = new Sums[count / Chunk + 1];
        var edges = new Enrichment[space.Edges.Count];

        // A round at a time, so that the triangles' shares of their edges need little room and are added in order.
        const int Round = 64 * Chunk;
        var shares = new Enrichment[3 * Math.Min(count, Round)];
        for (int start = 0; start < count; start += Round)
        {
            int length = Math.Min(Round, count - start);
            Workers.ForRanges(length, Chunk, (from, to) =>
                sums[(start + from) / Chunk] = Visit(start + from, start + to, shares.AsSpan(3 * from)));
            for (int i = 0; i < 3 * length; i++)
            {
                edges[space.Edges.OfTriangles[3 * start + i]].Add(shares[i]);
            }
        }

        bool HasBoundary(MarkedEdge edge) => model.Device.Boundaries.ElementAtOrDefault(edge.Marker) is not null;
        foreach (MarkedEdge edge in space.Mesh.MarkedEdges.Where(HasBoundary))
        {
            edges[space.Edges.Between(edge.A, edge.B)] = default;
        }

        double goal = sums.Sum(sum => sum.Goal);
        double signed = Math.Abs(sums.Sum(sum => sum.Signed)), spread = sums.Sum(sum => sum.Unsigned);
        double scale = goal > 0 ? Margin / goal : 0;
        Workers.ForRanges(count, Round, (from, to) =>
        {
            for (int t = from; t < to; t++)
            {
                foreach (int edge in space.Edges.OfTriangles.AsSpan(3 * t, 3))
                {
                    byTriangle[t] += space.Edges.IsShared[edge] ? Math.Abs(edges[edge].Effect(adjoint is not null)) / 2 : 0;
                }

                byTriangle[t] *= scale;
            }
        });

        // The errors of the rule and of the chords may cancel among themselves; those of the added functions are all counted.
        return new(Math.Max(0, byTriangle.Sum() - scale * (spread - signed)), byTriangle, adjoint is not null);
    }

    [SkipLocalsInit]
    private Sums Visit(int from, int to, Span<Enrichment> shares)
    {
        var point = new PointState(solution, functions);
        Span<Enrichment> local = stackalloc Enrichment[4];
        Span<Complex> dual = stackalloc Complex[nodes];
        QuadraturePoint[] finer = Quadrature.ForStiffness(space.Order + 1);
        Constraints constraints = solution.Discretisation.Constraints;
        double goal = 0, signed = 0, unsigned = 0;
        for (int t = from; t < to; t++)
        {
            local.Clear();
            for (int i = 0; i < nodes; i++)
            {
                int node = space.Node(t, i);
                dual[i] = adjoint is null ? 0 : adjoint[Math.Max(0, constraints.Unknown[node])].Times(constraints.Sign[node]);
            }

            double rule = 0;
            foreach (ref readonly QuadraturePoint place in finer.AsSpan())
            {
                point.MoveTo(t, place);
                Phasor2 z = Curl(point, dual);
                Enrich(t, point, place, z, dual, local);
                goal += point.Area * (adjoint is null ? Math.Abs(point.H.Dot(point.B)) : point.Loss);
                rule += point.Area * Lagrangian(point, z);
            }

            double other = adjoint is null ? 0 : space.Order == 1 ? ChordError(t, point, Curl(point, dual)) : rule;
            for (int q = 0; q < space.Rule.Length && adjoint is not null && space.Order == 2; q++)
            {
                point.MoveTo(t, space.Rule[q]);
                other -= point.Area * Lagrangian(point, Curl(point, dual));
            }

            (signed, unsigned) = (signed + other, unsigned + Math.Abs(other));
            byTriangle[t] = Math.Abs(other) + Math.Abs(local[3].Effect(adjoint is not null));
            for (int k = 0; k < 3; k++)
            {
                // A cubic edge function changes sign with the edge's direction.
                bool reversed = space.Order == 2 && space.Node(t, (k + 1) % 3) > space.Node(t, (k + 2) % 3);
                shares[3 * (t - from) + k] = reversed
                    ? local[k] with { Residual = -local[k].Residual, Dual = -local[k].Dual }
                    : local[k];
            }
        }

        return new(goal, signed, unsigned);
    }

    private void Enrich(
        int t, PointState point, in QuadraturePoint place, in Phasor2 z, ReadOnlySpan<Complex> dual, Span<Enrichment> local)
    {
        int r = space.Mesh.Regions[t];
        Span<double> values = stackalloc double[functions];
        (Complex density, Complex dualDensity, double mass) = (0, 0, 0);
        if (current.Flows(r) || adjointCurrent?.Flows(r) == true)
        {
            Element.Values(place, values);
            density = current.At(r, values, point.Coefficients);
            dualDensity = adjointCurrent?.At(r, values, dual) ?? 0;
            mass = omega * model.Device.Regions[r].Conductivity;
        }

        (Phasor2 field, ComplexTensor tangent, double area) = (point.H, point.Tangent, point.Area);
        Phasor2 dualField = new Phasor2(point.LossGradient.Re, -point.LossGradient.Im) - tangent * z;
        double lossy = point.IsLossy ? area * omega / 2 : 0;
        for (int i = nodes; i < functions; i++)
        {
            Vec2 curl = point.Curls[i];
            double lag = curl.Dot(tangent.Im * curl);
            ref Enrichment own = ref local[i - nodes];
            own.Residual += (Along(field, curl) - density.Times(values[i])).Times(area);
            own.Dual += (Along(dualField, curl) + dualDensity.Times(values[i])).Times(area);
            own.Stiffness += new Complex(area * curl.Dot(tangent.Re * curl), area * (lag + mass * values[i] * values[i]));
            own.Loss += lossy * lag;
        }
    }

    // Moving a chord out to its arc changes the loss by the area gained times the shape derivative of the Lagrangian.
    private double ChordError(int t, PointState point, in Phasor2 z)
    {
        double error = 0;
        for (int k = 0; k < 3 && chords.Count > 0; k++)
        {
            if (chords.TryGetValue(space.Edges.OfTriangles[3 * t + k], out Vec2 middle))
            {
                Vec2 a = space.Mesh.Vertices[space.Node(t, (k + 1) % 3)];
                Vec2 chord = space.Mesh.Vertices[space.Node(t, (k + 2) % 3)] - a;
                Vec2 along = (chord / chord.Length).Turned(new(point.Axis.X, -point.Axis.Y)), across = along.Perpendicular;
                Complex dualField = Complex.Conjugate(Along(point.LossGradient, along)) - Along(point.Tangent * z, along);
                error += 2.0 / 3 * (middle - a).Cross(chord)
                    * (point.Loss - (Along(point.H, across) * Along(z, across) + dualField * Along(point.B, along)).Real);
            }
        }

        return error;
    }

    private static double Lagrangian(PointState point, in Phasor2 z) =>
        point.Loss - (point.H.Re.Dot(z.Re) - point.H.Im.Dot(z.Im));

    private static Phasor2 Curl(PointState point, ReadOnlySpan<Complex> coefficients)
    {
        Phasor2 curl = default;
        FieldSolution.FluxDensity(coefficients, point.Curls.AsSpan(0, coefficients.Length), new(ref curl));
        return curl;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Along(in Phasor2 vector, Vec2 direction) => new(vector.Re.Dot(direction), vector.Im.Dot(direction));

    private readonly record struct Sums(double Goal, double Signed, double Unsigned);

    /// <summary>
    /// One added basis function: the field's and the adjoint's residuals on it, its stiffness, and its own loss.
    /// </summary>
    private record struct Enrichment(Complex Residual, Complex Dual, Complex Stiffness, double Loss)
    {
        public void Add(in Enrichment other) =>
            (Residual, Dual, Stiffness, Loss) =
                (Residual + other.Residual, Dual + other.Dual, Stiffness + other.Stiffness, Loss + other.Loss);

        public readonly double Effect(bool onLoss)
        {
            double size = Stiffness.Real * Stiffness.Real + Stiffness.Imaginary * Stiffness.Imaginary;
            if (size == 0)
            {
                return 0;
            }

            Complex coefficient = (Residual * Complex.Conjugate(Stiffness)).Times(-1 / size);
            double square = coefficient.Real * coefficient.Real + coefficient.Imaginary * coefficient.Imaginary;
            return onLoss ? (Dual * coefficient).Real + square * Loss : square * Math.Sqrt(size);
        }
    }
}
