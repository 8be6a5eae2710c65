using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Losses;

/// <summary>
/// A cursor on a solved field: the fundamental at one point, with the law's tangent there, in the material's axes.
/// </summary>
/// <param name="functions">How many basis functions to find the curls of.</param>
internal sealed class PointState(FieldSolution solution, int functions)
{
    private readonly FieldModel model = solution.Model;
    private readonly int first = solution.Harmonics.Fundamental, nodes = solution.Model.Space.NodesPerElement;
    private readonly double omega = solution.Harmonics.Omega(solution.Harmonics.Fundamental);
    private readonly Complex[] coefficients = new Complex[solution.Harmonics.Count * solution.Model.Space.NodesPerElement];
    private readonly Phasor2[] b = new Phasor2[solution.Harmonics.Count], h = new Phasor2[solution.Harmonics.Count];
    private readonly Phasor2[] db = new Phasor2[solution.Harmonics.Count];
    private readonly double[] state = new double[solution.Model.Laws.Max(law => law.StateSize)];
    private int triangle = -1, regionIndex = -1;
    private Element element;
    private Region region = solution.Model.Device.Regions[0];
    private PointLaw law = solution.Model.Laws[0];

    public Vec2[] Curls { get; } = new Vec2[functions];
    public ReadOnlySpan<Complex> Coefficients => coefficients.AsSpan(first * nodes, nodes);
    public double Area { get; private set; }

    /// <summary>Whether the point adds to the core loss.</summary>
    public bool IsLossy { get; private set; }

    public Vec2 Axis { get; private set; }
    public Phasor2 B { get; private set; }
    public Phasor2 H { get; private set; }
    public ComplexTensor Tangent { get; private set; }

    /// <summary>The fundamental's core loss [W/m³ of stack].</summary>
    public double Loss { get; private set; }

    /// <summary>The change of <see cref="Loss"/> is this dotted with the change of B.</summary>
    public Phasor2 LossGradient { get; private set; }

    public void MoveTo(int t, in QuadraturePoint place)
    {
        bool entered = t != triangle;
        if (entered)
        {
            Enter(t);
        }

        Vec2 axis = FieldModel.Axis(region, element, place);
        Area = element.Curls(place, axis, Curls);

        // A linear element's B is the same all over it.
        if (entered || nodes > 3 || axis != Axis || region.Material is { Coercivity: not 0 })
        {
            Axis = axis;
            FieldSolution.FluxDensity(coefficients, Curls.AsSpan(0, nodes), b);
            B = b[first];
            Respond(place);
        }
    }

    /// <summary>The change of the fundamental of H with that of B.</summary>
    public Phasor2 Change(in Phasor2 change)
    {
        db[first] = change;
        law.Apply(state, db, h);
        return h[first];
    }

    private void Enter(int t)
    {
        (triangle, element) = (t, model.Space.Element(t));
        solution.Coefficients(t, coefficients);
        if (model.Space.Mesh.Regions[t] != regionIndex)
        {
            regionIndex = model.Space.Mesh.Regions[t];
            (region, law) = (model.Device.Regions[regionIndex], model.Laws[regionIndex]);
            IsLossy = region.IsCore && !law.IsLossless;
            Tangent = law is LinearPointLaw ? law.MeanTangent(state, first) : default;
        }
    }

    private void Respond(in QuadraturePoint place)
    {
        if (law is LinearPointLaw)
        {
            H = Tangent * B;
            LossGradient = IsLossy ? omega * new Phasor2(Tangent.Im * B.Re, Tangent.Im * B.Im) : default;
        }
        else
        {
            law.Evaluate(b, h, state);
            (H, Tangent) = (h[first], law.MeanTangent(state, first));
            LossGradient = IsLossy && omega > 0
                ? new(
                    new Vec2(Slope(new(1, 0), default), Slope(new(0, 1), default)),
                    new Vec2(Slope(default, new(1, 0)), Slope(default, new(0, 1))))
                : default;
        }

        Loss = IsLossy ? omega / 2 * H.Dot(B.TimesJ) : 0;
        if (omega == 0 && region.Material is { Coercivity: not 0 })
        {
            H -= new Phasor2(FieldModel.Coercivity(region, element.Position(place), Axis), default(Vec2));
        }
    }

    private double Slope(Vec2 re, Vec2 im)
    {
        var change = new Phasor2(re, im);
        return omega / 2 * (Change(change).Dot(B.TimesJ) + H.Dot(change.TimesJ));
    }
}
