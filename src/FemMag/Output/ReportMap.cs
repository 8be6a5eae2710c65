using System.Runtime.InteropServices;
using FemMag.Foundation;
using FemMag.Plotting;

namespace FemMag.Output;

/// <summary>
/// The data and scripts behind the report's map. Lengths are in the user's unit, from the centre of the first view.
/// </summary>
internal static class ReportMap
{
    public static void Add(HtmlPage page, MapScene scene)
    {
        double unit = scene.Result.Device.Unit.Metres;
        double[] Local(Vec2 at) => [(at.X - scene.View.Centre.X) / unit, (at.Y - scene.View.Centre.Y) / unit];
        page.Data("map-scene", new JsonTable
        {
            ["unit"] = scene.Result.Device.Unit.Name,
            ["origin"] = new[] { scene.View.Centre.X / unit, scene.View.Centre.Y / unit },
            ["halfSize"] = Local(scene.View.Max),
            ["regions"] = scene.Result.Device.Regions.Select((region, i) => new JsonTable
            {
                ["name"] = region.Name,
                ["material"] = region.Material?.Name,
                ["coil"] = scene.IsCoil[i],
            }),
            ["probes"] = scene.Result.Probes.Select(probe => new JsonTable { ["name"] = probe.Name, ["at"] = Local(probe.At) }),
            ["fluxLines"] = scene.FluxLineNote,
            ["isStatic"] = scene.Result.Orders is [0],
            ["layers"] = AddLayers(page, scene),
            ["palettes"] = new JsonTable { ["heat"] = Colours(Palette.Heat()), ["flux"] = Colours(Palette.Flux()) },
        });
        AddMesh(page, scene, unit);
        page.Include("map-render.js");
        page.Include("map.js");
    }

    private static int[] Colours(uint[] steps) => MemoryMarshal.Cast<uint, int>(steps).ToArray();

    private static List<JsonTable> AddLayers(HtmlPage page, MapScene scene)
    {
        var layers = new List<JsonTable>();
        void Layer(string key, string label, string unit, string palette, double[] values, double low = 0, double? top = null)
        {
            ColourScale scale = top is { } end ? new(end, end) : ColourScale.Of(values, scene.Weights);
            AddFloats(page, $"map-layer-{key}", values);
            layers.Add(new()
            {
                ["key"] = key,
                ["label"] = label,
                ["unit"] = unit,
                ["palette"] = palette,
                ["low"] = low,
                ["top"] = scale.Top,
                ["highest"] = scale.Highest,
            });
        }

        ElementFields fields = scene.Fields;
        foreach (ElementField loss in fields.Losses.Where(loss => scene.HasLossMap && HasAny(loss.Values)))
        {
            Layer(loss.Key, loss.Label, fields.MapUnit, "heat", fields.ForMap(loss));
        }

        bool isStatic = scene.Result.Orders is [0], isDistorted = scene.Result.Orders is not [0 or 1];
        if (isDistorted)
        {
            Layer("b_peak", "Peak B, all harmonics", "T", "flux", scene.Map.PeakB);
        }

        Layer("b_max", isStatic ? "B" : isDistorted ? "B max, fundamental" : "B max", "T", "flux", fields.BMax);
        Layer("theta", "Inclination θ", "°", "cyclic", fields.ThetaDegrees, top: 180);
        if (!isStatic)
        {
            Layer("alpha", "Axis ratio α", "", "signed", fields.Alpha, low: -1, top: 1);
        }

        return layers;
    }

    private static bool HasAny(double[] values)
    {
        foreach (double value in values)
        {
            if (value != 0)
            {
                return true;
            }
        }

        return false;
    }

    private static void AddMesh(HtmlPage page, MapScene scene, double unit)
    {
        void AddPoints(string id, Vec2[] points)
        {
            double[] coordinates = new double[2 * points.Length];
            for (int i = 0; i < points.Length; i++)
            {
                (coordinates[2 * i], coordinates[2 * i + 1]) = (points[i] - scene.View.Centre) / unit;
            }

            AddFloats(page, id, coordinates);
        }

        // A sliver's corners follow the mesh's vertices, three at a time.
        int vertices = scene.Mesh.Vertices.Length;
        var points = new Vec2[vertices + 3 * scene.Slivers.Count];
        int[] owners = new int[scene.Slivers.Count];
        scene.Mesh.Vertices.CopyTo(points, 0);
        for (int i = 0, at = vertices; i < owners.Length; i++, at += 3)
        {
            (points[at], points[at + 1], points[at + 2], owners[i]) = scene.Slivers[i];
        }

        byte[] coloured = new byte[scene.Mesh.TriangleCount];
        for (int t = 0; t < coloured.Length; t++)
        {
            coloured[t] = scene.IsColoured(t) ? (byte)1 : (byte)0;
        }

        AddPoints("map-points", points);
        AddPoints("map-outlines", scene.Outlines);
        AddPoints("map-flux-lines", scene.FluxLines);
        page.Data("map-coloured", coloured);
        page.Data("map-triangles", MemoryMarshal.AsBytes(scene.Mesh.Triangles.AsSpan()));
        page.Data("map-regions", MemoryMarshal.AsBytes(scene.Mesh.Regions.AsSpan()));
        page.Data("map-slivers", MemoryMarshal.AsBytes(owners.AsSpan()));
    }

    private static void AddFloats(HtmlPage page, string id, double[] values)
    {
        float[] floats = new float[values.Length];
        for (int i = 0; i < floats.Length; i++)
        {
            floats[i] = (float)values[i];
        }

        page.Data(id, MemoryMarshal.AsBytes(floats.AsSpan()));
    }
}
