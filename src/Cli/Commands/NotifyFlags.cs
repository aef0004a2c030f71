using System.CommandLine;
using TopK.Hosting;

namespace TopK.Cli.Commands;

internal static class NotifyFlags
{
    private static readonly Option<string?> Notify = Flags.Setting("--notify", "URL", "Post JSON there when a study ends, stalls or is replaced.");

    private static readonly Option<string?> Stall =
        new("--stall") { HelpName = "TIME", Description = "With --notify: how long without a result is a stall; 5m by default." };

    public static Command WithNotifyFlags(this Command command)
    {
        command.Add(Notify);
        command.Add(Stall);
        return command;
    }

    public static Notifier? OpenNotifier(this ParseResult parsed) =>
        parsed.Read(Notify) is { } url ? new(url, (parsed.ReadDuration(Stall) ?? TimeSpan.FromMinutes(5)).TotalSeconds) : null;
}
