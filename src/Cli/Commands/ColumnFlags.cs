using System.CommandLine;
using TopK.Data;
using TopK.Data.Comparisons;

namespace TopK.Cli.Commands;

/// <summary>The flags that say how to read a file of comparisons.</summary>
internal static class ColumnFlags
{
    private static readonly Dictionary<string, Option<string?>> Options = ReadingFlags.All.ToDictionary(
        flag => flag.Name, flag => new Option<string?>($"--{flag.Name}") { HelpName = flag.Value, Description = flag.Description });

    public static Command WithColumnFlags(this Command command)
    {
        Options.Values.ToList().ForEach(command.Add);
        return command;
    }

    public static ReadOptions ReadColumnFlags(this ParseResult parsed) => ReadingFlags.Read(name => parsed.GetValue(Options[name]));
}
