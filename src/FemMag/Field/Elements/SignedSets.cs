namespace FemMag.Field;

/// <summary>Disjoint sets of values that are equal or opposite to their set's root.</summary>
internal sealed class SignedSets
{
    private readonly int[] parent;
    private readonly bool[] opposite;

    public SignedSets(int count)
    {
        (parent, opposite) = (new int[count], new bool[count]);
        for (int i = 0; i < count; i++)
        {
            parent[i] = i;
        }
    }

    public int Root(int item, out bool isOpposite)
    {
        isOpposite = false;
        while (parent[item] != item)
        {
            // Path halving.
            int above = parent[item];
            (parent[item], opposite[item]) = (parent[above], opposite[item] ^ opposite[above]);
            isOpposite ^= opposite[item];
            item = parent[item];
        }

        return item;
    }

    /// <summary>
    /// Returns false when the two were already related the other way, which only zero satisfies. A root is its set's lowest item.
    /// </summary>
    public bool Join(int a, int b, bool areOpposite = false)
    {
        int rootA = Root(a, out bool oppositeA), rootB = Root(b, out bool oppositeB);
        bool differ = oppositeA ^ oppositeB ^ areOpposite;
        if (rootA == rootB)
        {
            return !differ;
        }

        (parent[Math.Max(rootA, rootB)], opposite[Math.Max(rootA, rootB)]) = (Math.Min(rootA, rootB), differ);
        return true;
    }
}
