using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Hosting.Web;

namespace TopK.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("name") { Description = "The study's name; by default all.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("status", "Show the progress of studies.") { name, Flags.Json }.WithJoinableSource();
        command.SetAction(async (parsed, cancellation) =>
        {
            using var source = parsed.OpenSource();
            var status = await source.StatusAsync(parsed.GetValue(name) ?? "", cancellation);
            var asJson = parsed.GetValue(Flags.Json);
            Output.Result(asJson ? StatusJson.Describe(status).ToJsonString(StatusJson.Indented) : StatusText.Format(status, parsed.RepeatSource()));
            foreach (var study in status.Studies)
            {
                ChangedCode.Note(study.Name, study.Code);
            }
        });
        return command;
    }
}
