using System.CommandLine;
using TopK.Reports.Slices;

namespace TopK.Cli.Commands;

/// <summary>The flags by which a figure or a table picks its slice of a study.</summary>
internal static class SliceFlags
{
    private static readonly Dictionary<string, Option<string[]>> Choices = SliceRequest.Flags.ToDictionary(
        flag => flag.Name, flag => new Option<string[]>($"--{flag.Name}") { HelpName = flag.Value, Description = flag.Description });

    public static Option<bool> Slopes { get; } = new("--slopes") { Description = "Fit a power law to each curve, and give its slope with its error." };

    public static IEnumerable<Option> All => [.. Choices.Values, Slopes];

    public static SliceRequest Read(ParseResult parsed) => SliceRequest.From(flag => string.Join(',', parsed.GetValue(Choices[flag]) ?? []));
}
