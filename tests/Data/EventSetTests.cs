using TopK.Data;

namespace TopK.Tests.Data;

public class EventSetTests
{
    private const string Flags = "--event race --item who";

    [Theory]
    [InlineData("race,who\nr2,c\nr1,a\nr2,a\nr1,c\nr3,b\nr3,a\nr3,c", Flags, "r2: c a ×1; r1: a c ×1; r3: b a c ×1")]
    [InlineData("day,race,who\n1,1,a\n2,1,a\n1,1,b\n2,1,c", "--event day,race --item who", "1, 1: a b ×1; 2, 1: a c ×1")]
    [InlineData("race,who,place\n1,a,1\n1,b,DNF\n1,c,", Flags, "1: a b c ×1")]
    [InlineData("race,who,place\n1,a,1\n1,b,DNF\n1,c,2", $"{Flags} --where 'place!=DNF'", "1: a c ×1")]
    [InlineData("race,who\n1,a\n1,b\n1,a", $"{Flags} --repeated once", "1: a b ×1")]
    [InlineData("race,who,n\n1,a,4\n1,b,4\n2,a,0\n2,c,0", $"{Flags} --count n", "1: a b ×4")]
    [InlineData("1,a\n1,b\n1,c", "--header no --event 1 --item 2", "1: a b c ×1")]
    public void Each_event_is_a_set(string text, string flags, string sets) => Assert.Equal(sets, Reading.Edges(text, flags).Listed());

    [Fact]
    public void An_event_of_one_is_left_out_with_its_item()
    {
        var list = Reading.Edges("race,who\n1,lone\n2,z\n2,a", Flags);

        Assert.Equal(["z", "a"], list.Names);
        Assert.Equal((2, 0), (list.Graph.VertexCount, list.Graph.EdgeCount));
        Assert.Equal(["Read 1 event of 2 entrants.", "Left out 1 event with one entrant only, the first on line 2."], list.Notes);
    }

    [Theory]
    [InlineData("race,who\n1,a\n1,a", Flags, "f:3: 'a' is in one event twice, on lines 2 and 3")]
    [InlineData("race,who\n1,a\n2,b", Flags, "No event compares anything")]
    [InlineData("race,who\n1,a\n1,b", "--event who --item who", "gives one column two meanings")]
    [InlineData("race,who\n1,a\n1,b", $"{Flags} --a race --b who", "none takes --a")]
    public void These_are_refused_with_their_cause(string text, string flags, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Reading.Edges(text, flags)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_ranking_asks_for_the_results_that_sets_do_without()
    {
        const string Text = "race,who,pos\n1,a,2\n1,b,1\n1,c,3";

        Assert.True(Assert.Throws<UnclearFileException>(() => Reading.Comparisons(Text, Flags)).LacksOutcomes);
        Assert.Equal("b>a>c ×1", Reading.Answered(Text, "--place pos", Flags).Rankings());
    }

    [Fact]
    public void Events_are_offered_where_the_rows_show_them()
    {
        var heats = File.ReadAllBytes(RepositoryPath("tests/reference/unclear/multiway-offers.csv"));

        var question = Assert.Throws<UnclearFileException>(() => Reading.Edges(heats));

        Assert.Contains("--event heat --item rider", Reading.Suggestions(question.Message));
        Assert.Equal(10, Reading.Edges(heats, "--event heat --item rider").Counts.Length);
    }
}
