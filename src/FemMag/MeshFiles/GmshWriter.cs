using FemMag.Meshing;

namespace FemMag.MeshFiles;

/// <summary>Writes MSH 2.2 text, which Gmsh, GetDP, meshio and most other programs read.</summary>
internal static class GmshWriter
{
    public static void Write(MeshListing listing, TextWriter output)
    {
        int surfaces = listing.Surfaces.Count;
        output.Write($"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{surfaces + listing.Curves.Count}\n");
        for (int i = 0; i < listing.Curves.Count; i++)
        {
            output.Write($"1 {surfaces + i + 1} \"{listing.Curves[i]}\"\n");
        }

        for (int i = 0; i < surfaces; i++)
        {
            output.Write($"2 {i + 1} \"{listing.Surfaces[i]}\"\n");
        }

        output.Write($"$EndPhysicalNames\n$Nodes\n{listing.NodeCount}\n");
        for (int node = 0; node < listing.NodeCount; node++)
        {
            output.Write($"{node + 1} {listing.Text(listing.Node(node))} 0\n");
        }

        output.Write($"$EndNodes\n$Elements\n{listing.Lines.Count + listing.Mesh.TriangleCount}\n");
        WriteElements(listing, output);
        output.Write("$EndElements\n");
    }

    private static void WriteElements(MeshListing listing, TextWriter output)
    {
        (Mesh mesh, MeshEdges? edges, int number) = (listing.Mesh, listing.Edges, 0);
        foreach ((int a, int b, int curve) in listing.Lines)
        {
            int group = listing.Surfaces.Count + curve;
            output.Write($"{++number} {(edges is null ? 1 : 8)} 2 {group} {group} {a + 1} {b + 1}");
            output.Write(edges is null ? "\n" : $" {mesh.Vertices.Length + edges.Find(a, b) + 1}\n");
        }

        for (int at = 0; at < mesh.Triangles.Length; at += 3)
        {
            int group = listing.SurfaceOf(at / 3);
            output.Write($"{++number} {(edges is null ? 2 : 9)} 2 {group} {group} ");
            output.Write($"{mesh.Triangles[at] + 1} {mesh.Triangles[at + 1] + 1} {mesh.Triangles[at + 2] + 1}");
            output.Write(
                edges is null ? "\n" : $" {listing.MiddleNode(at)} {listing.MiddleNode(at + 1)} {listing.MiddleNode(at + 2)}\n");
        }
    }
}
