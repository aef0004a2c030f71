using System.CommandLine;
using TopK.Data.Comparisons;

namespace TopK.Cli.Commands;

/// <summary>The flags that say how to read a file of comparisons.</summary>
internal static class ColumnFlags
{
    private static readonly Option<string?> A = Column("--a", "the first item");
    private static readonly Option<string?> B = Column("--b", "the second item");
    private static readonly Option<string?> Winner = Column("--winner", "the winner's name or side");
    private static readonly Option<string?> Loser = Column("--loser", "the loser's name");
    private static readonly Option<string?> Outcome = Column("--outcome", "the first item's share, from 0 to 1");
    private static readonly Option<string?> ScoreA = Column("--score-a", "the first item's score; the higher wins");
    private static readonly Option<string?> ScoreB = Column("--score-b", "the second item's score");
    private static readonly Option<string?> WinsA = Column("--wins-a", "the first item's number of wins");
    private static readonly Option<string?> WinsB = Column("--wins-b", "the second item's number of wins");
    private static readonly Option<string?> Ties = Column("--ties", "the number of ties, beside the wins");
    private static readonly Option<string?> Count = Column("--count", "how often the row counts");
    private static readonly Option<string?> Decimal =
        new("--decimal") { HelpName = "point|comma", Description = "The decimal mark, where numbers such as 1,234 leave it open." };
    private static readonly Option<string?> WinnerIs =
        new("--winner-is") { HelpName = "name|label", Description = "How to read a winner that could be either." };

    public static Command WithColumnFlags(this Command command)
    {
        Array.ForEach<Option>([A, B, Winner, Loser, Outcome, ScoreA, ScoreB, WinsA, WinsB, Ties, Count, Decimal, WinnerIs, Flags.Encoding], command.Add);
        return command;
    }

    public static ReadOptions ReadColumnFlags(this ParseResult parsed)
    {
        bool Has(Option<string?> flag) => parsed.GetValue(flag) is not null;
        foreach (
            var (flag, partner) in new[] { (A, B), (B, A), (ScoreA, ScoreB), (ScoreB, ScoreA), (WinsA, WinsB), (WinsB, WinsA), (Loser, Winner), (Ties, WinsA) })
        {
            if (Has(flag) && !Has(partner))
            {
                throw new BadInputException($"{flag.Name} needs {partner.Name} as well.");
            }
        }

        if (new[] { Winner, Outcome, ScoreA, WinsA }.Count(Has) > 1 || (Has(Loser) && Has(A)))
        {
            throw new BadInputException("Give one kind of outcome: --winner with --loser, or one of --winner, --outcome, --score-a and --wins-a.");
        }

        var columns = new ColumnChoice(
            parsed.GetValue(A), parsed.GetValue(B), parsed.GetValue(Winner), parsed.GetValue(Loser), parsed.GetValue(Outcome), parsed.GetValue(ScoreA),
            parsed.GetValue(ScoreB), parsed.GetValue(WinsA), parsed.GetValue(WinsB), parsed.GetValue(Ties), parsed.GetValue(Count));
        return new(
            columns,
            parsed.AsInput(Decimal)?.Choice("decimal mark", ["point", "comma"]) switch { null => null, "point" => '.', _ => ',' },
            parsed.AsInput(WinnerIs)?.Choice("reading", ["name", "label"]) switch { null => null, var reading => reading == "name" });
    }

    private static Option<string?> Column(string flag, string content) => new(flag) { HelpName = "COLUMN", Description = $"The column with {content}." };
}
