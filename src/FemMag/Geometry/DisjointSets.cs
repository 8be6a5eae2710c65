namespace FemMag.Geometry;

/// <summary>Union and find. A set goes by its lowest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parent = Arrays.Identity(count);

    public int Find(int item)
    {
        while (parent[item] != item)
        {
            item = parent[item] = parent[parent[item]];
        }

        return item;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        parent[Math.Max(a, b)] = Math.Min(a, b);
    }
}
