namespace FemMag.Algebra;

/// <summary>The equations have no unique solution, or hold a number that is not finite.</summary>
internal sealed class SingularMatrixException(string message, Exception? cause = null) : Exception(message, cause);
