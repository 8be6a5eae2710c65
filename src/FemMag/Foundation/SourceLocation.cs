namespace FemMag.Foundation;

/// <summary>Where the user wrote something, so that any later stage can point at it. Line 0 means the whole file.</summary>
internal readonly record struct SourceLocation(string? File, int Line = 0)
{
    /// <summary>"file:line: message", leaving out what is unknown.</summary>
    public string Prefix(string message) => File is null ? message : $"{this}: {message}";

    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File ?? "";
}
