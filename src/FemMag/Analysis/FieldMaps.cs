using System.Numerics;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;
using FemMag.Materials;

namespace FemMag.Analysis;

internal static class FieldMaps
{
    /// <summary>With the flux lines of a field's fundamental.</summary>
    public static FieldMap Of(ElementLosses losses, FieldSolution field)
    {
        (FunctionSpace space, int first) = (field.Model.Space, field.Harmonics.Fundamental);
        var potential = new Complex[space.Mesh.Vertices.Length];
        Complex[]? rise = space.Order == 2 ? new Complex[space.Mesh.Triangles.Length] : null;
        for (int v = 0; v < potential.Length; v++)
        {
            potential[v] = field.Coefficient(first, v);
        }

        for (int corner = 0; corner < rise?.Length; corner++)
        {
            rise[corner] = field.Coefficient(first, space.Node(corner / 3, 3 + (corner + 2) % 3));
        }

        return Of(losses, potential) with { EdgeRise = rise };
    }

    /// <param name="potential">By vertex.</param>
    public static FieldMap Of(ElementLosses losses, Complex[] potential)
    {
        ElementLoss[] rows = losses.Elements;
        Func<int, double>[] coreLoss = [.. losses.Device.Regions.Select(losses.CoreLoss)];
        var map = new FieldMap
        {
            Mesh = losses.Mesh,
            Potential = potential,
            B = new Phasor2[rows.Length],
            PeakB = new double[rows.Length],
            SteelVolume = new double[rows.Length],
            CoreLoss = new double[rows.Length],
            FieldLoss = new double[rows.Length],
            Bertotti = new LossTerms[rows.Length],
            SheetModels = losses.SheetModels.ToDictionary(name => name, _ => new LossTerms[rows.Length]),
        };
        for (int t = 0; t < rows.Length; t++)
        {
            double perVolume = rows[t].Volume > 0 ? 1 / rows[t].Volume : 0;
            (map.B[t], map.PeakB[t], map.SteelVolume[t]) = (rows[t].B, rows[t].PeakB, rows[t].Volume);
            (map.CoreLoss[t], map.FieldLoss[t]) = (perVolume * coreLoss[losses.Mesh.Regions[t]](t), perVolume * rows[t].Field);
            map.Bertotti[t] = perVolume * rows[t].Formula;
            for (int m = 0; m < losses.SheetModels.Length; m++)
            {
                map.SheetModels[losses.SheetModels[m]][t] = perVolume * losses.Sheets[m][t];
            }
        }

        return map;
    }
}
