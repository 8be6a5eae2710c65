namespace FemMag.Foundation;

/// <summary>An iteration ended without an answer: exit code 3, and no figure is reported.</summary>
internal sealed class ConvergenceException(string message) : Exception(message);
