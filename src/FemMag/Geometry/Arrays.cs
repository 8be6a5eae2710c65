namespace FemMag.Geometry;

internal static class Arrays
{
    public static T[] Resized<T>(T[] array, int length)
    {
        var resized = new T[length];
        Array.Copy(array, resized, Math.Min(length, array.Length));
        return resized;
    }

    public static int[] Filled(int length, int value)
    {
        int[] array = new int[length];
        Array.Fill(array, value);
        return array;
    }

    /// <summary>0, 1, 2 and so on.</summary>
    public static int[] Identity(int length)
    {
        int[] array = new int[length];
        for (int i = 0; i < length; i++)
        {
            array[i] = i;
        }

        return array;
    }
}
