using System.Numerics;
using System.Runtime.CompilerServices;

namespace FemMag.Sheets;

/// <summary>
/// The play model with B as input: the irreversible field is Σ f_n(p_n), where hysteron p_n follows the input with a play of
/// ±n/2. The input is B measured in the nodes of <see cref="Sheets.Hysteresis"/>, so hysterons are finer at low flux density, and
/// all that move at one time read the same row of the shape functions.
/// </summary>
internal sealed class PlayModel
{
    private readonly int stride;
    private readonly double[] widths;

    // shapes[(Top + j)·stride + n] is f_n(j − n/2): what hysteron n gives while it is dragged upward past node j.
    private readonly double[] shapes;

    public PlayModel(Hysteresis hysteresis)
    {
        Hysteresis = hysteresis;
        int top = hysteresis.Top;
        stride = (2 * top + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        widths = new double[stride];
        shapes = new double[(2 * top + 1) * stride];
        for (int n = 0; n < stride; n++)
        {
            widths[n] = n < 2 * top ? n / 2.0 : double.MaxValue;
            if (n < 2 * top)
            {
                IdentifyShape(n);
            }
        }
    }

    public Hysteresis Hysteresis { get; }

    // A shape function's steps are one diagonal of the Everett table's mixed differences, and it is odd.
    private void IdentifyShape(int n)
    {
        Hysteresis e = Hysteresis;
        int top = e.Top;
        double sum = 0;
        for (int upper = n - top + 1; upper <= top; upper++)
        {
            int lower = upper - 1 - n;
            sum += n == 0
                ? e.Everett(upper, lower)
                : e.Everett(upper, lower) - e.Everett(upper - 1, lower) - e.Everett(upper, lower + 1)
                    + e.Everett(upper - 1, lower + 1);
            shapes[(top + upper) * stride + n] = sum;
        }

        for (int j = n - top; j <= top; j++)
        {
            shapes[(top + j) * stride + n] -= sum / 2;
        }
    }

    /// <summary>The hysterons at one point of the steel. It starts demagnetised.</summary>
    internal sealed class State(PlayModel model)
    {
        private readonly double[] positions = new double[model.stride], outputs = new double[model.stride];
        private double input, field;

        public void Demagnetise()
        {
            Array.Clear(positions);
            Array.Clear(outputs);
            input = field = 0;
        }

        /// <summary>The irreversible field [A/m] and its slope [m/H], were B to go straight to <paramref name="b"/>.</summary>
        public double Try(double b, out double slope) => model.stride == 0 ? slope = 0 : Drag(b, keep: false, out slope);

        /// <summary>Takes B to <paramref name="b"/>, and returns the irreversible field there.</summary>
        public double Move(double b) => model.stride == 0 ? 0 : Drag(b, keep: true, out _);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Drag(double b, bool keep, out double slope)
        {
            // Falling is rising mirrored, since every shape function is odd.
            int top = model.Hysteresis.Top, stride = model.stride;
            double target = model.Hysteresis.Position(b, out double derivative);
            double sign = target >= input ? 1 : -1, rising = sign * target;
            int cell = Math.Clamp((int)(rising + top), 0, 2 * top - 1);
            double fraction = rising + top - cell;
            double[] shapes = model.shapes, widths = model.widths;
            Vector<double> change = default, steepness = default;
            for (int n = 0; n < stride; n += Vector<double>.Count)
            {
                Vector<double> position = new(positions, n), dragged = new Vector<double>(rising) - new Vector<double>(widths, n);
                Vector<long> moves = Vector.GreaterThanOrEqual(dragged, position * sign);
                if (moves == Vector<long>.Zero)
                {
                    // A wider hysteron never moves before a narrower one.
                    break;
                }

                Vector<double> below = new(shapes, cell * stride + n), output = new(outputs, n);
                Vector<double> step = new Vector<double>(shapes, (cell + 1) * stride + n) - below;
                Vector<double> moved = Vector.ConditionalSelect(moves, (below + step * fraction) * sign, output);
                change += moved - output;
                steepness += Vector.ConditionalSelect(moves, step, Vector<double>.Zero);
                if (keep)
                {
                    moved.CopyTo(outputs, n);
                    Vector.ConditionalSelect(moves, dragged * sign, position).CopyTo(positions, n);
                }
            }

            slope = Vector.Sum(steepness) * derivative;
            double result = field + Vector.Sum(change);
            if (keep)
            {
                (input, field) = (target, result);
            }

            return result;
        }
    }
}
