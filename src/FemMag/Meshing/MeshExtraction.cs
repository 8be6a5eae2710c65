using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>Takes the finished mesh out of a triangulation.</summary>
internal static class MeshExtraction
{
    public static Mesh Extract(Triangulation source, Layout layout, Chords chords, CurvePairing pairing)
    {
        var vertices = new Vec2[source.VertexCount];
        for (int v = 0; v < vertices.Length; v++)
        {
            vertices[v] = source[v];
        }

        List<int> corners = [], regions = [];
        for (int t = 0; t < source.TriangleCount; t++)
        {
            if (layout.Faces[source.Face(t)].IsMeshed)
            {
                corners.Add(source.Origin(3 * t));
                corners.Add(source.Origin(3 * t + 1));
                corners.Add(source.Origin(3 * t + 2));
                regions.Add(layout.Faces[source.Face(t)].Region);
            }
        }

        int count = 0;
        for (int s = 0; s < layout.Segments.Count; s++)
        {
            count += chords.Stops(s).Count - 1;
        }

        (var marked, var curved) = (new MarkedEdge[count], new CurvedEdge[count]);
        int marks = 0, curves = 0;
        for (int s = 0; s < layout.Segments.Count; s++)
        {
            (List<double> stops, Edge edge, int marker) = (chords.Stops(s), layout.Segments[s].Edge, layout.MarkerOf(s));
            for (int i = 1; i < stops.Count; i++)
            {
                int a = chords.Vertex(s, i - 1), b = chords.Vertex(s, i);
                if (marker != Drawing.Unmarked)
                {
                    marked[marks++] = new(a, b, marker);
                }

                if (edge.IsArc)
                {
                    curved[curves++] = new(a, b, edge.PointAt((stops[i - 1] + stops[i]) / 2));
                }
            }
        }

        return MeshNumbering.ForLocality(new Mesh(vertices, [.. corners], [.. regions])
        {
            MarkedEdges = Arrays.Resized(marked, marks),
            CurvedEdges = Arrays.Resized(curved, curves),
            EdgePairs = pairing.Match(chords),
        });
    }
}
