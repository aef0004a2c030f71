using System.CommandLine;
using System.Text;
using TopK.Cli.Terminal;
using TopK.Reports;

namespace TopK.Cli.Commands;

internal static class InitCommand
{
    private static readonly Argument<string> Study = new("study") { Description = "The file to write.", DefaultValueFactory = _ => "study.yaml" };
    private static readonly Option<string?> Code = new("--code") { HelpName = "python|csharp", Description = "Also write models of your own to edit." };

    public static Command Create()
    {
        var command = new Command("init", "Write a commented starter study.") { Study, Code };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(Study);
            var code = parsed.AsInput(Code)?.Choice("language", ["python", "csharp"]) switch { null => null, "python" => "models.py", _ => "Models.cs" };
            var files = code is null
                ? new Dictionary<string, string> { [path] = Starter("starter.yaml") }
                : new()
                {
                    [path] = Starter("with-code.yaml").Replace("CODE", code, StringComparison.Ordinal),
                    [Path.Combine(Path.GetDirectoryName(path) ?? "", code)] = Starter($"{code}.txt"),
                };
            if (files.Keys.FirstOrDefault(Path.Exists) is { } taken)
            {
                throw new BadInputException($"'{taken}' exists, and was left as it is. Name another file{(taken == path ? "" : ", in another folder")}.");
            }

            foreach (var (file, text) in files)
            {
                OutputFile.Write(file, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
            }

            Output.Note($"Wrote {string.Join(" and ", files.Keys)}. Run it with: topk run {path}");
        });
        return command;
    }

    private static string Starter(string name)
    {
        using var reader = new StreamReader(typeof(InitCommand).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
