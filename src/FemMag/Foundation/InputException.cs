namespace FemMag.Foundation;

/// <summary>Bad input or usage: exit code 2. The message names the file, the place and the cause.</summary>
internal sealed class InputException(SourceLocation where, string cause) : Exception(where.Prefix(cause))
{
    public InputException(string cause) : this(default, cause)
    {
    }

    public SourceLocation Where { get; } = where;
    public string Cause { get; } = cause;
}
