using TopK.Data.Comparisons;

namespace TopK.Data;

/// <param name="Value">What it takes, for help.</param>
public sealed record ReadingFlag(string Name, string Value, string Description)
{
    /// <summary>Null if it takes any text.</summary>
    public string[]? Choices => Value.Contains('|', StringComparison.Ordinal) ? Value.Split('|') : null;
}

/// <summary>What a user may say about a file of comparisons: as flags of a command, and as keys of a study's graph.</summary>
public static class ReadingFlags
{
    private static readonly (string Flag, string Partner)[] Pairs =
    [
        ("a", "b"), ("b", "a"), ("score-a", "score-b"), ("score-b", "score-a"), ("wins-a", "wins-b"), ("wins-b", "wins-a"), ("loser", "winner"),
        ("ties", "wins-a"),
    ];

    public static IReadOnlyList<ReadingFlag> All { get; } =
    [
        Column("a", "the first item"),
        Column("b", "the second item"),
        Column("winner", "the winner's name or side"),
        Column("loser", "the loser's name"),
        Column("outcome", "the first item's share, from 0 to 1"),
        Column("score-a", "the first item's score; the higher wins"),
        Column("score-b", "the second item's score"),
        Column("wins-a", "the first item's number of wins"),
        Column("wins-b", "the second item's number of wins"),
        Column("ties", "the number of ties, beside the wins"),
        Column("count", "how often the row counts"),
        new("decimal", "point|comma", "The decimal mark, where numbers such as 1,234 leave it open."),
        new("winner-is", "name|label", "How to read a winner that could be either."),
        new("encoding", "NAME", "The code page, such as windows-1250, of a file that is not UTF-8 or UTF-16."),
    ];

    public static ReadOptions Read(Func<string, string?> given)
    {
        if (Array.Find(Pairs, pair => given(pair.Flag) is not null && given(pair.Partner) is null) is ({ } flag, var partner))
        {
            throw new BadInputException($"--{flag} needs --{partner} as well.");
        }

        string[] outcomes = ["winner", "outcome", "score-a", "wins-a"];
        if (outcomes.Count(outcome => given(outcome) is not null) > 1 || (given("loser") is not null && given("a") is not null))
        {
            throw new BadInputException("Give one kind of outcome: --winner with --loser, or one of --winner, --outcome, --score-a and --wins-a.");
        }

        var columns = new ColumnChoice(
            given("a"), given("b"), given("winner"), given("loser"), given("outcome"), given("score-a"), given("score-b"), given("wins-a"),
            given("wins-b"), given("ties"), given("count"));
        return new(columns, Choice("decimal") is { } mark ? mark == "point" ? '.' : ',' : null, Choice("winner-is") is { } reading ? reading == "name" : null)
        {
            Encoding = given("encoding") is { } name ? TextInput.Named(name) : null,
        };

        string? Choice(string name)
        {
            var choices = All.Single(flag => flag.Name == name).Choices!;
            return given(name) is not { } text ? null : Array.Find(choices, choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException($"--{name} takes {string.Join(" or ", choices)}, not {Words.Quoted(text)}.");
        }
    }

    private static ReadingFlag Column(string name, string content) => new(name, "COLUMN", $"The column with {content}.");
}
