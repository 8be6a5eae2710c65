using System.Runtime.InteropServices;

namespace FemMag.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to stop. A second one ends the program at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt, terminate;

    // The exit codes are those that a shell gives a program that the signal has ended.
    public Interruption() => (interrupt, terminate) = (On(PosixSignal.SIGINT, 130), On(PosixSignal.SIGTERM, 143));

    public CancellationToken Token => source.Token;

    /// <summary>Null until a signal has come.</summary>
    public int? ExitCode { get; private set; }

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        source.Dispose();
    }

    private PosixSignalRegistration On(PosixSignal signal, int code) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = ExitCode is null;
        ExitCode = code;
        source.Cancel();
    });
}
