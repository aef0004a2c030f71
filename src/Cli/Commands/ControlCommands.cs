using System.CommandLine;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Hosting;
using TopK.Hosting.Clients;

namespace TopK.Cli.Commands;

internal static class ControlCommands
{
    private delegate Task<string> Act(ICoordinatorClient coordinator, string name, CancellationToken cancellation);

    public static Command Pause() => Create("pause", "Stop issuing a study's work; running batches finish.", PauseAsync);

    public static Command Resume() => Create("resume", "Let a coordinator go on with a paused study.", ResumeAsync);

    public static Command Delete() => Create("delete", "Remove a study and all its trials from the store, for good.", DeleteAsync);

    private static Command Create(string verb, string description, Act act)
    {
        var command = new Command(verb, description) { Flags.StudyName }.WithJoinableSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            var name = parsed.GetRequiredValue(Flags.StudyName);
            Logging.Start(LogEventLevel.Fatal);
            using var source = parsed.OpenSource();
            await using var coordinator = source.ConnectToControl(name);
            Output.Note(await act(coordinator, name, cancellation));
        });
        return command;
    }

    private static async Task<string> PauseAsync(ICoordinatorClient coordinator, string name, CancellationToken cancellation)
    {
        await coordinator.InsistAsync(new() { Pause = name }, cancellation);
        return $"Paused '{name}'.";
    }

    private static async Task<string> ResumeAsync(ICoordinatorClient coordinator, string name, CancellationToken cancellation)
    {
        var reply = await coordinator.InsistAsync(new() { Resume = name }, cancellation);
        Output.NoteRevision(reply.Studies[0].Revision());
        return $"Resumed '{name}'.{(coordinator is LocalNode ? " No coordinator runs on this store: `topk run` computes the rest." : "")}";
    }

    private static async Task<string> DeleteAsync(ICoordinatorClient coordinator, string name, CancellationToken cancellation)
    {
        var tell = Waiting.Teller();
        var reply = await coordinator.DeleteAsync(name, tell, cancellation);
        while (reply.IsErasing && coordinator is LocalNode)
        {
            tell("The study is deleted, and its rows are being removed. If this is interrupted, the store's next writer goes on.");
            await Task.Delay(200, cancellation);
            reply = await coordinator.AskAsync(new() { Status = name }, cancellation);
        }

        return $"Deleted '{name}'.{(reply.IsErasing ? " The coordinator is still removing its rows, and the name is free once it has." : "")}";
    }
}
