namespace TopK.Tests.Data;

public class JsonTests
{
    private const string Game = """{"winner": "x", "loser": "y"}""";

    [Theory]
    [InlineData($"{Game}{Game}")]
    [InlineData($"[[{Game}], [{Game}]]")]
    [InlineData($$"""{"name": "Cup", "teams": [{"name": "x"}], "data": {"games": [{{Game}}, {{Game}}] } }""")]
    [InlineData($$"""{"rounds": [{"n": 7, "matches": [{{Game}}]}, {"n": 8, "matches": [{{Game}}]}]}""")]
    [InlineData($$"""{"men": [{{Game}}], "women": [{{Game}}, {{Game}}]}""", "--rows women")]
    [InlineData("""[{"p": [{"id": "x"}, {"id": "y"}], "won": "x"}, {"p": [{"id": "y"}, {"id": "x"}], "won": "x"}]""", "--a p.0.id --b p.1.id --winner won")]
    [InlineData("""[{"players": {"white": {"user": {"name": "x"}}, "black": {"user": {"name": "y"}}}, "winner": "white"}, {"players": {"white": {"user": {"name": "y"}}, "black": {"user": {"name": "x"}}}, "winner": "black"}]""")]
    public void The_rows_are_found_at_once_or_with_an_answer_that_is_offered(string text, string answer = "")
    {
        var file = answer.Length == 0 ? Reading.Comparisons(text) : Reading.Answered(text, answer);

        Assert.Equal("x–y 2:0", file.Tally());
    }

    [Fact]
    public void A_list_on_one_line_may_be_longer_than_a_line_of_CSV() =>
        Assert.Equal("x–y 50000:0", Reading.Comparisons($"[{string.Join(',', Enumerable.Repeat(Game, 50_000))}]").Tally());

    [Fact]
    public void A_path_may_have_brackets() => Assert.Equal(
        "x–y 2:0", Reading.Comparisons("""[{"a": "x", "b": "y", "s": [2, 1]}, {"a": "y", "b": "x", "s": [0, 1]}]""", "--score-a s[0] --score-b s[1]").Tally());

    [Theory]
    [InlineData("""{"winner": {"0": "x", "1": "y"}, "loser": {"0": "y", "1": "x"}}""", "orient='records'")]
    [InlineData("""{"winner": ["x", "y"], "loser": ["y", "x"]}""", "orient='records'")]
    [InlineData("""[["x", "y"]]""", "f:1: JSON must hold one object for each comparison")]
    [InlineData("[]", "The file's list is empty")]
    [InlineData($"[\n{Game},\n{{\"winner\":\n x}}]", "f:4: This is not valid JSON")]
    [InlineData($"{Game}\n{{\"winner\": \"x", "f:2: This object is never closed")]
    [InlineData($$"""{"games": [{{Game}}, {"winner": "x"}]}""", "f:games:2: The name in 'loser' is empty")]
    [InlineData($$"""{"games": [{{Game}}, 7]}""", "f:games:2: This entry is not an object")]
    public void Other_shapes_are_refused_with_their_cause(string text, string message) =>
        Assert.Contains(message, Assert.ThrowsAny<BadInputException>(() => Reading.Comparisons(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_flag_for_a_key_that_no_object_has_is_refused() =>
        Assert.Contains("No object has the key 'drwa'", Assert.Throws<BadInputException>(() => Reading.Comparisons(Game, "--ties drwa")).Message, StringComparison.Ordinal);
}
