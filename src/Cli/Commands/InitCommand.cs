using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Reports;

namespace TopK.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("study") { Description = "The file to write.", DefaultValueFactory = _ => "study.yaml" };
        var command = new Command("init", "Write a commented starter study.") { file };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            if (Path.Exists(path))
            {
                throw new BadInputException($"'{path}' exists, and was left as it is. Name another file.");
            }

            using var starter = typeof(InitCommand).Assembly.GetManifestResourceStream("starter.yaml")!;
            OutputFile.Write(path, starter.CopyTo);
            Output.Note($"Wrote {path}. Run it with: topk run {path}");
        });
        return command;
    }
}
