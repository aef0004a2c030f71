using TopK.Data;
using TopK.Data.Comparisons;

namespace TopK.Tests.Data;

/// <summary>The files in reference/unclear, at which it is easy to guess wrongly. The scores are from a NumPy fit.</summary>
public class UnclearCaseTests
{
    private const string BySides = "Alder 1.1596, Birch -0.2065, Cedar 0.7143, Elm -0.0178, Fir -1.6495";

    [Theory]
    [InlineData("no-contest-label.csv", "Alder 0.4594, Birch 0.6683, Cedar 0.3676, Elm -0.7564, Fir -0.7388")]
    [InlineData("item-columns-missed.csv", "11 1.9704, 18 -0.0558, 25 0.0058, 32 -0.5905, 39 -1.3300")]
    [InlineData("score-with-sets.csv", "Alder 0.2569, Birch 0.0542, Cedar 0.7537, Elm -0.6496, Fir -0.4152")]
    [InlineData("tie-with-suffix.csv", "Alder 0.7946, Birch 0.3924, Cedar -0.0648, Elm -0.4170, Fir -0.7051")]
    public void These_need_no_flags(string name, string scores) => Assert.Equal(scores, Scores(Read(name)));

    /// <param name="blanks">What a user puts in, who has read the message.</param>
    [Theory]
    [InlineData("repeated-game-id.csv", "--repeated once", "", "Alder 0.8372, Birch 0.4372, Cedar -0.2390, Elm 0.4366, Fir -1.4720")]
    [InlineData("draw-with-blank-winner.csv", "--a 'Red Corner' --b 'Blue Corner' --winner Winner", "", "Alder 0.6612, Birch 1.0864, Cedar -0.1270, Elm -0.0260, Fir -1.5946")]
    [InlineData("lower-is-better.csv", "--a system_a --b system_b --score-a ___ --score-b ___ --better ___", "rank_a|rank_b|lower", "Alder 1.2648, Birch 0.9124, Cedar -0.3432, Elm -0.8011, Fir -1.0329")]
    [InlineData("row-per-side.csv", "--event match_number --item team --outcome ___", "result", BySides)]
    [InlineData("row-per-side.csv", "--event match_number --item team --score ___ --better ___", "runs|higher", BySides)]
    [InlineData("wrong-first-offer.csv", "--a T1 --b T2 --score-a ___ --score-b ___ --better ___", "'Score T1'|'Score T2'|higher", "Alder 0.5088, Birch 0.8066, Cedar 0.5906, Elm 0.3643, Fir -2.2703")]
    [InlineData("part-score-offers.csv", "--a side_1_name --b side_2_name --score-a ___ --score-b ___ --better ___", "side_1_final_goals|side_2_final_goals|higher", "Alder 1.9502, Birch -0.0676, Cedar -0.1808, Elm -0.3566, Fir -1.3452")]
    [InlineData("hash-header.tsv", "--a t1 --b t2 --winner ___", "label", "Alder 0.8718, Birch 0.9088, Cedar -0.6094, Elm -0.9248, Fir -0.2464")]
    [InlineData("table-after-legend.txt", "--a ___ --b ___ --winner ___", "S1|S2|Resp", "3 0.9475, 4 -0.5612, 5 0.5077, 6 -0.3214, 7 -0.5726")]
    public void The_right_flags_can_be_read_off_the_message_and_no_others_run(string name, string line, string blanks, string scores)
    {
        var message = Assert.Throws<UnclearFileException>(() => Read(name)).Message;

        Assert.Contains(line, Reading.Suggestions(message));
        Assert.All(blanks.Split('|'), value => Assert.Contains(value, message, StringComparison.Ordinal));
        Assert.Equal(scores, Scores(Read(name, string.Concat(line.Split("___").Zip([.. blanks.Split('|'), ""], (text, value) => text + value)))));
        foreach (var other in Reading.Suggestions(message).Where(other => other != line))
        {
            Assert.Contains("___", other, StringComparison.Ordinal);
            Assert.ThrowsAny<BadInputException>(() => Read(name, other));
        }
    }

    [Theory]
    [InlineData("multiway-offers.csv", "", "seems to hold races, with a row for each entrant")]
    [InlineData("no-pair-columns.csv", "", "No two columns hold the same names")]
    [InlineData("nested-pairs.json", "", "Lists inside lists, as in 'bouts', are not read")]
    [InlineData("adjacency-lists.txt", "", "adjacency lists, which are not read")]
    [InlineData("adjacency-lists.txt", "--header no", "adjacency lists, which are not read")]
    public void These_are_refused_with_their_cause_and_nothing_to_run(string name, string flags, string cause)
    {
        var message = Assert.ThrowsAny<BadInputException>(() => Read(name, flags)).Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.All(Reading.Suggestions(message), line => Assert.Contains("___", line, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sparkline.xlsx")]
    [InlineData("data-bar.xlsx")]
    [InlineData("drop-down.xlsx")]
    [InlineData("half-floats.parquet")]
    public void Ornaments_and_unused_columns_have_no_say(string name) => Assert.InRange(Read(name).Rows.Used, 3, 10_000);

    [Theory]
    [InlineData("host")]
    [InlineData("loser_name")]
    [InlineData("toss_winner")]
    public void A_column_that_names_one_side_is_not_taken_for_the_winner(string name)
    {
        var question = Assert.Throws<UnclearFileException>(() => Reading.Comparisons($"us,them,{name}\nx,y,x\ny,z,z\nz,x,z\ny,x,x"));

        Assert.Contains($"'{name}' always names one of 'us' and 'them'", question.Message, StringComparison.Ordinal);
        Assert.All(Reading.Suggestions(question.Message), line => Assert.Contains("___", line, StringComparison.Ordinal));
    }

    [Fact]
    public void The_winning_score_is_not_taken_for_a_name() =>
        Assert.Throws<UnclearFileException>(() => Reading.Comparisons("for,against,winner\n21,15,21\n15,23,23\n23,21,23\n19,21,21"));

    [Theory]
    [InlineData("a,b,score_a,score_b\nx,y,70,72\ny,x,71,71", "--better lower")]
    [InlineData("a,b,margin\nx,y,-2\ny,x,0", "--better lower")]
    [InlineData("a,b,result\nx,y,70-72\ny,x,71-71", "--better lower")]
    [InlineData("day,game,who,place\n1,1,x,1\n2,1,x,1\n1,1,y,2\n2,1,y,1\n3,1,z,1", "--event day,game --item who --place place")]
    [InlineData("game,who,strokes\n1,x,70\n1,y,72\n2,y,71\n2,x,71", "--event game --item who --score strokes --better lower")]
    [InlineData("game,who,result\n1,y,L\n1,x,W\n2,y,D\n2,x,D\n3,x,\n3,y,", "--event game --item who --outcome result")]
    [InlineData("game,who,place\n1,x,1\n1,x,1\n1,y,2\n2,y,1\n2,x,1\n1,y,2", "--event game --item who --place place --repeated once")]
    [InlineData("a,b,winner\nx,y,x\nx,y,Draw by repetition", "")]
    [InlineData("id,a,b,winner\n1,x,y,x\n2,x,y,tie\n1,x,y,x", "--repeated once")]
    public void Flags_say_that_low_wins_or_that_a_row_is_one_side(string text, string flags) => Assert.Equal("x–y 1.5:0.5", Reading.Comparisons(text, flags).Tally());

    [Theory]
    [InlineData("a,b,winner\nx,y,x", "--better lower", "has no scores")]
    [InlineData("game,who,result\n1,x,W\n1,y,W", "--event game --item who --outcome result", "'W' and 'W', which do not fit together")]
    [InlineData("game,who,result\n1,x,\n1,y,W", "--event game --item who --outcome result", "'' and 'W', which do not fit together")]
    [InlineData("game,who,place\n1,x,1\n2,y,2", "--event game --item who --place place", "No event has two rows")]
    [InlineData("game,who,place\n,x,1\n,y,2", "--event game --item who --place place", "f:2: The row names no event")]
    [InlineData("game,who,place\n1,x,1\n1,y,2", "--event game --item who", "give one of --place, --score and --outcome")]
    [InlineData("game,who,place\n1,x,1\n1,y,2", "--event game --item who --place place --better higher", "Only --score takes --better")]
    public void Mistakes_in_those_flags_are_named(string text, string flags, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<BadInputException>(() => Reading.Comparisons(text, flags)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(16)]
    [InlineData(60)]
    [InlineData(3000)]
    public void A_table_of_any_width_is_shown_on_one_screen(int width)
    {
        var rows = Enumerable.Range(0, 9).Select(row => string.Join(',', Enumerable.Range(0, width).Select(column => row == 0 ? $"stat_{column}" : $"{row * column % 7}")));

        var lines = Assert.Throws<UnclearFileException>(() => Reading.Comparisons(string.Join('\n', rows))).Message.Split('\n');

        Assert.InRange(lines.Length, 8, 26);
        Assert.All(lines, line => Assert.InRange(line.Length, 1, 130));
    }

    private static ComparisonFile Read(string name, string flags = "") => Reading.Comparisons(File.ReadAllBytes(RepositoryPath($"tests/reference/unclear/{name}")), flags);

    private static string Scores(ComparisonFile file) => string.Join(", ", file.Rank(new()).Ranked
        .OrderBy(item => item.Name, StringComparer.Ordinal)
        .Select(item => $"{item.Name.Replace("An essay on ", "", StringComparison.Ordinal).Split(' ')[0]} {Words.Number(item.Score, "0.0000")}"));
}
