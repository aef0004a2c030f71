using TopK.Algorithms.Ranking;
using TopK.Data.Comparisons;

namespace TopK.Tests.Data;

/// <summary>The files in reference/misread, whose headers alone suggest a wrong reading. The scores and errors are from a NumPy fit.</summary>
public class MisreadCaseTests
{
    private const string ByWinner = "Birch 0.9812 0.7661, Ash -0.1912 0.6681, Cedar -0.7900 0.8020";

    [Theory]
    [InlineData("unplayed-nil-nil.csv", "--where 'status!=Postponed,Scheduled'", "Ash 0.7563 0.7841, Birch 0.0000 0.7149, Cedar -0.7563 0.7841")]
    [InlineData("margin-beside-winner.csv", "--a team1 --b team2 --winner match_winner", ByWinner)]
    [InlineData("score-beside-winner.csv", "--a player1 --b player2 --winner winner_code", ByWinner)]
    [InlineData("home-flags-as-items.csv", "--a team_name --b opponent_name --outcome result", "Ash 0.7324 0.7698, Birch -0.3662 0.7154, Cedar -0.3662 0.7154")]
    [InlineData("invalid-votes.csv", "--where 'Valid!=FALSE'", "11 0.7563 0.7841, 12 0.0000 0.7149, 13 -0.7563 0.7841")]
    [InlineData("each-game-twice.csv", "--mirrored one", "Ash 0.8047 0.5477, Birch -0.8047 0.5477")]
    [InlineData("clock-as-score.csv", "--a team1 --b team2 --score-a ft1 --score-b ft2 --better higher", "Birch 0.7324 0.7698, Ash -0.3662 0.7154, Cedar -0.3662 0.7154")]
    [InlineData("offers-miss-the-pair.csv", "--a 'Method 1' --b 'Method 2' --winner Result", "1 0.9657 0.9201, 2 0.2038 0.8334, 3 -0.2038 0.8334, 4 -0.9657 0.9201")]
    [InlineData("judge-as-count.csv", "--winner script_chosen --loser script_not_chosen", "P 0.3662 0.6441, Q 0.3662 0.6441, R -0.7324 0.7698")]
    [InlineData("rows-wider-than-header.csv", "--winner first_past --loser runner_up", "Ash 0.4196 0.8332, Birch 0.0000 0.9636, Cedar -0.4196 0.8332", "--header yes")]
    [InlineData("rows-wider-than-header.csv", "--winner first_past --loser runner_up", "Ash 0.4196 0.8332, Birch 0.0000 0.9636, Cedar -0.4196 0.8332")]
    [InlineData("matrix-column-names-only.csv", "", "Ash 0.9249 0.4326, Birch -0.2249 0.3905, Cedar -0.7000 0.4046", "--matrix rows")]
    [InlineData("matrix-column-names-only.csv", "--matrix rows", "Ash 0.9249 0.4326, Birch -0.2249 0.3905, Cedar -0.7000 0.4046")]
    [InlineData("no-result-word.csv", "", "Ash 0.4196 0.8332, Birch 0.0000 0.9636, Cedar -0.4196 0.8332")]
    [InlineData("preference-one-to-two.csv", "--labels 1..2,0", "ash 0.6449 0.6792, birch 0.0999 0.6399, cedar -0.7448 0.7766")]
    [InlineData("double-forfeit.csv", "", "Ash 0.4351 0.8271, Birch -0.0888 0.7979, Cedar -0.3463 0.6948")]
    [InlineData("comment-first.jsonl", "", "ash 0.4196 0.8332, cedar 0.0000 0.9636, birch -0.4196 0.8332")]
    [InlineData("leading-comment.pgn", "", "A 0.4196 0.8332, B 0.0000 0.9636, C -0.4196 0.8332")]
    [InlineData("comment-between-tags.pgn", "", "A 0.4196 0.8332, B 0.0000 0.9636, C -0.4196 0.8332")]
    public void Each_is_read_rightly_after_one_question_if_not_at_once(string name, string answer, string scores, string flags = "")
    {
        var file = answer.Length == 0 ? Reading.Comparisons(Bytes(name), flags) : Reading.Answered(Bytes(name), answer, flags);

        Assert.Equal(scores, Scores(file.Rank(new())));
    }

    [Fact]
    public void A_venue_is_taken_from_its_words()
    {
        var standings = ComparisonFile.Read("f", new MemoryStream(Bytes("venue-words.csv")), new(), keepsVenues: true).Rank(new() { FitsHome = true });

        Assert.Equal("Birch 1.2662 0.9511, Ash 0.2477 0.6493, Cedar -1.5138 1.0207", Scores(standings));
        Assert.Equal("1.7379 1.3664", $"{Text(standings.Home.Score)} {Text(standings.Home.Error)}");
    }

    [Theory]
    [InlineData("hidden-sheet.xlsx", "--a Left --b Right --winner 'Chosen side' --labels model_a,model_b", 3000)]
    [InlineData("hidden-sheet.xlsx", "--sheet old", 199)]
    [InlineData("unused-date-column.parquet", "", 3000)]
    public void What_is_hidden_or_unused_has_no_say(string name, string flags, int rows) =>
        Assert.Equal(rows, Reading.Comparisons(Bytes(name), flags).Rows is var read ? read.Used + read.SelfComparisons + read.Unplayed : 0);

    [Fact]
    public void An_unsigned_matrix_is_read() => Assert.Equal(30, Reading.Edges(Bytes("unsigned.mtx")).Graph.VertexCount);

    [Theory]
    [InlineData("network.gml", "", "in the format GML, which is not read")]
    [InlineData("uncomputed-formulas.xlsx", "", "The formulas in 'winner' were never calculated")]
    [InlineData("unused-date-column.parquet", "--count 4", "has values that cannot be decoded")]
    public void What_cannot_be_read_is_named(string name, string flags, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Reading.Comparisons(Bytes(name), flags)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_study_of_fitted_scores_is_offered_the_keys_of_the_outcome()
    {
        var error = Assert.Throws<BadInputException>(() => InlineStudy.Load(RepositoryPath("tests/reference/misread/fitted-unknown-outcome.yaml")));

        Assert.Contains("\n  a: team1, b: team2, score-a: ___, score-b: ___, better: ___  # scores", error.Message, StringComparison.Ordinal);
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(RepositoryPath($"tests/reference/misread/{name}"));

    private static string Text(double? number) => Words.Number(Math.Round(number.Value, 4) + 0.0, "0.0000");

    private static string Scores(Standings standings) => string.Join(", ", standings.Ranked
        .OrderByDescending(item => Math.Round(item.Score, 4)).ThenBy(item => item.Name, StringComparer.Ordinal)
        .Select(item => $"{item.Name} {Text(item.Score)} {Text(item.Error)}"));
}
