using TopK.Data;

namespace TopK.Tests.Data;

public class MatrixTests
{
    private const string Tally = "a–b 1:9; a–c 0:5; b–c 7:2";

    [Theory]
    [InlineData(",a,b,c\na,0,1,0\nb,9,0,7\nc,5,2,0")]
    [InlineData("Wins;;;\nteam;c;a;b\nb;7;9;-\na;;x;1,0\nc;NA;5;2")]
    [InlineData("\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 9 0 7\n\"c\" 5 2 0")]
    [InlineData(",a,b,c,Total\na,0,1,0,1\nb,9,0,7,16\nc,5,2,0,7\nTotal,14,3,7,24")]
    [InlineData(",a,b,c\na,0,9,5\nb,1,0,2\nc,0,7,0", "--matrix columns")]
    public void A_matrix_is_known_by_its_names(string text, string flags = "")
    {
        var file = Reading.Comparisons(text, flags);

        Assert.Equal(Tally, file.Tally());
        Assert.Contains(file.Notes, note => note.StartsWith("Read a matrix", StringComparison.Ordinal));
        Assert.Equal(3, Reading.Edges(text, flags).Graph.EdgeCount);
    }

    [Fact]
    public void One_without_names_is_asked_about()
    {
        const string Text = "0 1 0\n9 0 7\n5 2 0";

        var answers = Reading.Suggestions(Assert.Throws<UnclearFileException>(() => Reading.Edges(Text)).Message);

        Assert.Equal(["1–2 1:9; 1–3 0:5; 2–3 7:2", "1–2 9:1; 1–3 5:0; 2–3 2:7"], answers.Take(2).Select(answer => Reading.Comparisons(Text, answer).Tally()));
        Assert.Equal("0–1 9–0 5–2", Reading.Edges(Text, answers[2]).Pairs());
    }

    [Fact]
    public void One_may_be_larger_than_the_preview()
    {
        var items = Enumerable.Range(0, 700).ToList();
        var rows = items.Select(row => $"{row},{string.Join(',', items.Select(column => column == (row + 1) % 700 ? 2 : 0))}");

        var file = Reading.Comparisons($",{string.Join(',', items)}\n{string.Join('\n', rows)}");

        Assert.Equal((700, 1400), (file.Names.Length, file.Counts.Sum()));
    }

    [Theory]
    [InlineData(",a,b,c\na,0,1,0\nb,9,0,7", "no row for the columns 'c'")]
    [InlineData(",a,b,c\na,0,1,0\nb,9,0,7\nd,1,1,1", "f:4: The row 'd' has no column")]
    [InlineData(",a,b\na,,2-1\nb,0-3,", "f:2: '2-1' could be a score or a record")]
    [InlineData(",a,b,c\na,0,1,0\nb,#REF!,0,7\nc,5,2,0", "f:3: 'wins_a' must be a number, not '#REF!'")]
    [InlineData(",a,b\na,0,-1\nb,1,0", "must be a count")]
    public void A_broken_one_is_refused_with_its_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Reading.Comparisons(text)).Message, StringComparison.Ordinal);
}
