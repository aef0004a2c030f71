using System.CommandLine;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Hosting.Clients;

namespace TopK.Cli.Commands;

internal static class ControlCommands
{
    public static Command Pause() => Create("pause", "Stop issuing a study's work; running batches finish.", "Paused", name => new() { Pause = name });

    public static Command Resume() => Create("resume", "Let a coordinator go on with a paused study.", "Resumed", name => new() { Resume = name });

    public static Command Delete() =>
        Create("delete", "Remove a study and all its trials from the store, for good.", "Deleted", name => new() { Delete = name });

    private static Command Create(string verb, string description, string done, Func<string, ControlRequest> request)
    {
        var command = new Command(verb, description) { Flags.StudyName }.WithSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = parsed.GetRequiredValue(Flags.StudyName);
            Logging.Start(LogEventLevel.Fatal);
            using var source = parsed.OpenSource();
            await using var coordinator = source.ConnectToControl(name);
            await coordinator.InsistAsync(request(name), cancellation);
            Output.Note(
                $"{done} '{name}'.{(verb == "resume" && source is StoreSource ? " No coordinator runs on this store: `topk run` computes the rest." : "")}");
        });
        return command;
    }
}
