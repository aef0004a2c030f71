using Serilog;
using Serilog.Core;
using Serilog.Events;
using TopK.Cli.Terminal;

namespace TopK.Cli.Hosting;

/// <summary>Sends Serilog, and through it Akka, to standard error.</summary>
internal sealed class Logging : ILogEventSink
{
    public static void Start(LogEventLevel level) =>
        Log.Logger = new LoggerConfiguration().MinimumLevel.Is(level).WriteTo.Sink(new Logging()).CreateLogger();

    public void Emit(LogEvent logEvent)
    {
        var cause = logEvent.Exception is null ? "" : $" ({logEvent.Exception.GetBaseException().Message})";
        Output.Note(Output.Printable(string.Create(
            CultureInfo.InvariantCulture,
            $"{logEvent.Timestamp:HH:mm:ss} {logEvent.Level.ToString().ToLowerInvariant()}: {logEvent.RenderMessage(CultureInfo.InvariantCulture)}{cause}")));
    }
}
