using TopK.Data.Comparisons;

namespace TopK.Tests.Data;

/// <summary>The files in reference/cases, each in the shape of a public one that was misread or refused. The scores are from a NumPy fit.</summary>
public class CaseTests
{
    private const string Base = "alder 0.7324, birch -0.3662, cedar -0.3662", Drawn = "alder -0.2491, birch 0.7823, cedar -0.5331";
    private const string Counted = "alder -1.2790, birch 1.1965, cedar 0.0825", Chain = "alder 0.4196, birch 0.0000, cedar -0.4196";

    [Theory]
    [InlineData("draw-flag.csv", Drawn)]
    [InlineData("wins-tie-singular.csv", "alder 0.2310, birch 0.2310, cedar -0.4621")]
    [InlineData("side-letters-flipped.csv", Base, "--a baseline --b alternative --winner winner")]
    [InlineData("comment-with-comma.csv", "alder 0.3424, birch 0.0000, cedar -0.3424", "", 0.25)]
    [InlineData("one-hot.csv", Base)]
    [InlineData("data-row-as-header.csv", Base)]
    [InlineData("side-1-2.csv", Base)]
    [InlineData("score-in-one-cell.csv", Base)]
    [InlineData("wdl.csv", Base)]
    [InlineData("array.json", Base)]
    [InlineData("votes.csv.gz", Base)]
    [InlineData("games.pgn", Base)]
    [InlineData("chosen.csv", Chain)]
    [InlineData("matrix.csv", Counted)]
    [InlineData("comment-first.jsonl", "alder 0.0000, birch 0.0000")]
    public void These_are_read_as_they_are(string name, string scores, string flags = "", double lambda = 0) =>
        Assert.Equal(scores, Scores(Reading.Comparisons(Reading.Case(name), flags), lambda));

    [Theory]
    [InlineData("winner-equal-scores.csv", "--equal-scores draw", Drawn)]
    [InlineData("count-named-n.csv", "--count n", Counted)]
    [InlineData("margin.csv", "--margin result --better higher", Base)]
    [InlineData("nested.json", "--a team1 --b team2 --score-a score.ft.0 --score-b score.ft.1 --better higher", Base)]
    [InlineData("no-header.txt", "--header no --winner 1 --loser 2", Chain)]
    public void These_are_read_after_one_question(string name, string answer, string scores) => Assert.Equal(scores, Scores(Reading.Answered(Reading.Case(name), answer)));

    [Fact]
    public void A_blank_winner_can_be_a_draw() =>
        Assert.Equal("alder 0.1837, birch 0.0000, cedar -0.1837", Scores(Reading.Comparisons(Reading.Case("draw-as-blank.csv"), "--blank draw")));

    [Fact]
    public void Namesakes_are_told_apart_by_their_ids() =>
        Assert.Equal(["-1.0986", "0.0000", "1.0986"], Scores(Reading.Comparisons(Reading.Case("same-name-two-ids.csv"))).Split(", ").Select(item => item.Split(' ')[^1]).Order());

    [Theory]
    [InlineData("typo-flag.csv", "--a a --b b --outcome outcom", "no column 'outcom', which --outcome names. Did you mean 'outcome'?")]
    [InlineData("rankings.soc", "--winner 1 --loser 2", "This is a PrefLib file")]
    public void These_are_refused_with_their_cause(string name, string flags, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Reading.Comparisons(Reading.Case(name), flags)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("edges-no-header-letters.csv", 8, 3)]
    [InlineData("edges-first-row-lost.csv", 4, 2)]
    [InlineData("edges-snap.txt", 4, 2)]
    [InlineData("edges.mtx", 4, 2)]
    [InlineData("edges-winner-loser.csv", 4, 2)]
    public void Edge_lists_lose_no_edge(string name, int edges, double gap)
    {
        var graph = Reading.Edges(Reading.Case(name)).Graph;

        Assert.Equal((edges, gap), (graph.EdgeCount, Math.Round(Dense.Gap(new(graph)), 9)));
    }

    private static string Scores(ComparisonFile file, double lambda = 0) => string.Join(", ", file.Rank(new(Lambda: lambda)).Ranked
        .OrderBy(item => item.Name, StringComparer.Ordinal)
        .Select(item => $"{item.Name} {Words.Number(Math.Round(item.Score, 4) + 0.0, "0.0000")}"));
}
