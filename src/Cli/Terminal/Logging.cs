using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace TopK.Cli.Terminal;

/// <summary>Sends Serilog, and through it Akka, to standard error: one line an event, with secrets hidden.</summary>
internal sealed class Logging(bool asJson) : ILogEventSink
{
    private readonly RenderedCompactJsonFormatter json = new();
    private readonly MessageTemplateTextFormatter unquoted = new("{Message:l}", CultureInfo.InvariantCulture);

    public static void Start(LogEventLevel level, bool asJson = false) => Log.Logger = new LoggerConfiguration()
        .MinimumLevel.Is(level)
        .MinimumLevel.Override("Microsoft", level > LogEventLevel.Error ? level : LogEventLevel.Error)
        .MinimumLevel.Override("Akka", AkkaLevel(level))
        .Filter.ByExcluding(logEvent => level > LogEventLevel.Debug && (IsReconnection(logEvent) || IsAboutWarmingUp(logEvent)))
        .WriteTo.Sink(new Logging(asJson))
        .CreateLogger();

    public void Emit(LogEvent logEvent)
    {
        using var line = new StringWriter(CultureInfo.InvariantCulture);
        if (asJson)
        {
            json.Format(logEvent, line);
        }
        else
        {
            line.Write($"{logEvent.Timestamp.ToString("MM-dd HH:mm:ss", CultureInfo.InvariantCulture)} {logEvent.Level.ToString().ToLowerInvariant()}: ");
            unquoted.Format(logEvent, line);
            line.Write(logEvent.Exception is null ? "" : $" ({logEvent.Exception.GetBaseException().Message})");
        }

        Output.Note(line.ToString().TrimEnd().ReplaceLineEndings(" "));
    }

    /// <summary>Akka is kept one step quieter than topk, down to its warnings.</summary>
    private static LogEventLevel AkkaLevel(LogEventLevel level) => level switch
    {
        < LogEventLevel.Information => LogEventLevel.Information,
        LogEventLevel.Information => LogEventLevel.Warning,
        _ => level,
    };

    /// <summary>A new store has no tables yet when a node first tries them.</summary>
    private static bool IsAboutWarmingUp(LogEvent logEvent) =>
        logEvent.MessageTemplate.Text.StartsWith("Snapshot load error", StringComparison.Ordinal)
        && logEvent.RenderMessage(CultureInfo.InvariantCulture).Contains("warm-up", StringComparison.Ordinal);

    /// <summary>Every node logs these every second or two for each one that has died. The loss itself is reported once, in other lines.</summary>
    private static bool IsReconnection(LogEvent logEvent) =>
        logEvent.MessageTemplate.Text.StartsWith("Tried to associate with unreachable remote address", StringComparison.Ordinal)
        || IsAboutAWorkersConnection(logEvent)
        || logEvent.MessageTemplate.Text.StartsWith("Association with remote system", StringComparison.Ordinal)
        || logEvent.Exception?.GetType().Name == "EndpointDisassociatedException";

    /// <summary>Akka takes minutes to give up on a worker that has gone, and then calls that an error.</summary>
    private static bool IsAboutAWorkersConnection(LogEvent logEvent) =>
        logEvent.MessageTemplate.Text.StartsWith("Association to", StringComparison.Ordinal)
        && logEvent.RenderMessage(CultureInfo.InvariantCulture).Contains("://worker-", StringComparison.Ordinal);
}
