using System.CommandLine;
using TopK.Data;

namespace TopK.Cli.Commands;

/// <summary>The flags that say how to read a file. Each may come twice, so that an answer can be added to any command.</summary>
internal static class ColumnFlags
{
    private static readonly Dictionary<ReadingFlag, Option<string[]>> Options = ReadingFlags.All.ToDictionary(
        flag => flag, flag => new Option<string[]>($"--{flag.Name}") { HelpName = flag.Value, Description = flag.Description });

    public static Command WithColumnFlags(this Command command, bool forEdges = false)
    {
        foreach (var (_, option) in Options.Where(each => each.Key.IsForEdges || !forEdges))
        {
            command.Add(option);
        }

        return command;
    }

    public static ReadOptions ReadColumnFlags(this ParseResult parsed) =>
        new(Options.SelectMany(each => parsed.GetValue(each.Value) ?? [], (each, value) => (each.Key.Name, value)));
}
