using System.Globalization;
using Serilog;
using Serilog.Events;

namespace FemMag.Cli;

/// <summary>Logs and progress, all on standard error. The logger starts on first use, since most runs log nothing.</summary>
internal static class Terminal
{
    private static readonly Lazy<ILogger> Logger = new(() => new LoggerConfiguration()
        .MinimumLevel.Is(Verbose ? LogEventLevel.Debug : LogEventLevel.Information)
        .WriteTo.Console(
            outputTemplate: "{Message:l}{NewLine}", formatProvider: CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger());

    public static bool Verbose { get; set; }

    public static void Error(string message) => Logger.Value.Error("error: {Text:l}", message);

    public static void Warning(string message) => Logger.Value.Warning("warning: {Text:l}", message);

    public static void Information(string message) => Logger.Value.Information("{Text:l}", message);

    public static void Debug(string message)
    {
        if (Verbose)
        {
            Logger.Value.Debug("{Text:l}", message);
        }
    }
}
