namespace TopK.Tests.Data;

public class PgnTests
{
    [Fact]
    public void Moves_comments_and_odd_tags_hide_no_game_and_add_none()
    {
        var file = Reading.Comparisons(""""
            ; exported
            [Event "Open"]
            [White "Li, \"Jr\""]
            [Black "Zoë"]
            [Result "0-1"]

            1. e4 { a comment that goes on
            [%clk 0:03:00] and quotes
            [Event "another game"] } e5 ; a brace { here opens nothing
            0-1

            [White "Zoë"] [Black "Li, "Jr""] [Result "1/2-1/2"] 1. d4 1/2-1/2
            [Black "Zoë"]
            [White "Ann"]

            1. c4 (1. Nf3) 1-0
            [White "Ann"]
            [Black "?"]
            [Result "1-0"]
            [White "Ann"]
            [Black "Zoë"]
            [Result "*"]
            """");

        Assert.Equal("Ann–Zoë 1:0; Li, \"Jr\"–Zoë 0.5:1.5", file.Tally());
        Assert.Matches("(?s)1 unplayed.*Tags ignored: 'Event'.*1 game with a player named '\\?'", string.Join('\n', file.Notes));
    }

    [Theory]
    [InlineData("[White \"x\"]\n[Result \"1-0\"]\n\n1-0", "f:1: This game has no tag Black.")]
    [InlineData("[White \"x\"]\n[Black \"y\"]\n\n1. e4 {\n\n[White \"x\"]\n[Black \"y\"]\n\n{ } 1-0", "f:1: A comment in this game is opened with { and never closed.")]
    public void A_broken_game_is_named(string text, string message) =>
        Assert.Equal(message, Assert.Throws<BadInputException>(() => Reading.Comparisons(text)).Message);
}
