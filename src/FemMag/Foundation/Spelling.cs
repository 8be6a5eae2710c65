namespace FemMag.Foundation;

internal static class Spelling
{
    /// <summary>" Did you mean 'x'?" for the known word nearest to a mistyped one, or "" when there is none to offer.</summary>
    public static string Suggestion(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(word[..Math.Min(word.Length, 200)], candidate)) is { } nearest
            ? $" Did you mean '{nearest}'?"
            : "";

    // Levenshtein distance, ignoring case. A word that holds the other whole is nearer than the count alone says.
    private static double Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int substitution = diagonal + (char.ToLowerInvariant(a[i - 1]) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(substitution, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        bool nested = Math.Min(a.Length, b.Length) > 2
            && (a.Contains(b, StringComparison.OrdinalIgnoreCase) || b.Contains(a, StringComparison.OrdinalIgnoreCase));
        return nested ? Math.Min(row[^1], 1.5 + row[^1] / 100.0) : row[^1];
    }
}
