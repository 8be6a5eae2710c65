using FemMag.Analysis;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Output;

/// <summary>A value per triangle.</summary>
/// <param name="Key">Its name in files. A loss's has no unit, since it is given in several.</param>
internal sealed record ElementField(string Key, string Label, double[] Values);

/// <summary>The one list of what is known per triangle, behind the maps, the report and the exports.</summary>
internal sealed class ElementFields
{
    public ElementFields(SolveResult result)
    {
        FieldMap map = result.Map.Value;
        int count = map.Mesh.TriangleCount;
        (Area, Density, BMax) = (new double[count], new double[count], new double[count]);
        (ThetaDegrees, Alpha) = (new double[count], new double[count]);
        for (int t = 0; t < count; t++)
        {
            Vec2 a = map.Mesh.Vertices[map.Mesh.Triangles[3 * t]], b = map.Mesh.Vertices[map.Mesh.Triangles[3 * t + 1]];
            Area[t] = Math.Abs((b - a).Cross(map.Mesh.Vertices[map.Mesh.Triangles[3 * t + 2]] - a)) / 2;
            Density[t] = result.Device.Regions[map.Mesh.Regions[t]].Material?.Density ?? 0;
            (BMax[t], double theta, Alpha[t]) = FluxEllipse.Of(map.B[t]);
            ThetaDegrees[t] = double.RadiansToDegrees(theta);
            HasDensities &= Density[t] > 0 || (map.CoreLoss[t] == 0 && map.FieldLoss[t] == 0);
        }

        Losses.Add(new("core_loss", "Core loss", map.CoreLoss));
        Losses.Add(new("field_loss", "Field loss", map.FieldLoss));
        AddTerms("bertotti", map.Bertotti);
        foreach (string model in map.SheetModels.Keys.Where(model => model != "bertotti"))
        {
            AddTerms(model, map.SheetModels[model]);
        }
    }

    /// <summary>[m²] of the straight-sided triangle.</summary>
    public double[] Area { get; }

    /// <summary>[kg/m³]; 0 where it is unknown.</summary>
    public double[] Density { get; }

    /// <summary>Whether every triangle with a loss has a density, so that maps can be in W/kg.</summary>
    public bool HasDensities { get; } = true;

    /// <summary>Of the fundamental's ellipse [T].</summary>
    public double[] BMax { get; }

    public double[] ThetaDegrees { get; }
    public double[] Alpha { get; }

    /// <summary>In W/m³ of steel, with the core loss first.</summary>
    public List<ElementField> Losses { get; } = [];

    public string MapUnit => HasDensities ? "W/kg" : "W/m³";

    /// <summary>A loss in <see cref="MapUnit"/>.</summary>
    public double[] ForMap(ElementField loss) =>
        HasDensities ? Each(t => Density[t] > 0 ? loss.Values[t] / Density[t] : 0) : loss.Values;

    public double[] Each(Func<int, double> value)
    {
        double[] values = new double[Area.Length];
        for (int t = 0; t < values.Length; t++)
        {
            values[t] = value(t);
        }

        return values;
    }

    private void AddTerms(string model, LossTerms[] terms)
    {
        Losses.Add(new($"{model}_hysteresis", $"Hysteresis loss ({model})", Each(t => terms[t].Hysteresis)));
        Losses.Add(new($"{model}_eddy", $"Eddy loss ({model})", Each(t => terms[t].Eddy)));
        Losses.Add(new($"{model}_excess", $"Excess loss ({model})", Each(t => terms[t].Excess)));
    }
}
