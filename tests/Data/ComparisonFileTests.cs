using System.Text;
using TopK.Data;
using TopK.Data.Comparisons;
using TopK.Data.Tables;

namespace TopK.Tests.Data;

public class ComparisonFileTests
{
    // Every readable file below says this: Zoë beat "Li, Jr" twice, and tied with Ann.
    private const string Tally = "Ann–Zoë 0.5:0.5; Li, Jr–Zoë 0:2";
    private const string Clean = "left,right,winner\nZoë,\"Li, Jr\",left\n\"Li, Jr\",Zoë,right\nAnn,Zoë,tie\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("Model_A\tModel_B\tWINNER\nZoë\tLi, Jr\tmodel_a\nLi, Jr\tZoë\tModel B\nAnn\tZoë\ttie (bothbad)")]
    [InlineData("home team|away team|winner\rZoë|Li, Jr|ZOË\rLi, Jr|Zoë|Zoë\rAnn|Zoë|Draw\r")]
    [InlineData("home,away,result\nZoë,\"Li, Jr\",H\n\"Li, Jr\",Zoë,A\nAnn,Zoë,D")]
    [InlineData("white,black,result\nZoë,\"Li, Jr\",1-0\n\"Li, Jr\",Zoë,0-1\nAnn,Zoë,1/2-1/2")]
    [InlineData("sep=;\r\nLeague table;;\r\n\r\nPlayer 1;Player 2;Outcome\r\n Zoë ; Li, Jr ; 1,0\r\n;;\r\nLi, Jr;Zoë;0\r\nAnn;Zoë;0,5;;\r\n")]
    [InlineData("a,b,score_a,score_b\nZoë, \"Li, Jr\" ,10,9\n# a comment\n\"Li, Jr\",Zoë,-1,0\nAnn,Zoë,2,2.0\nAnn,Ann,1,0\nAnn,Bob,NA,NA\n,,,\nAnn,Bob,,")]
    [InlineData("a,b,wins_a,wins_b,ties\nZoë,\"Li, Jr\",1,0,\n\uFEFFa,b,wins_a,wins_b,ties\nZoë,\"Li, Jr\",1,0,0\nAnn,Zoë,0,0,1\nAnn,Bob,0,0,0")]
    [InlineData("{\"model_a\":\"Zo\\u00eb\",\"model_b\":\"Li, Jr\",\"winner\":\"model_a\",\"x\":[1]}\n\n{\"winner\":\"model_b\",\"Model_A\":\"Li, Jr\",\"model_b\":\"Zoë\"}\n{\"model_a\":\"Ann\",\"model_b\":\"Zoë\",\"winner\":\"both_bad\"}")]
    public void Every_shape_and_dialect_gives_the_same_tally(string text) => Assert.Equal(Tally, Describe(Read(text)));

    [Theory]
    [InlineData("utf-8", true, false)]
    [InlineData("utf-16", true, false)]
    [InlineData("utf-16BE", false, false)]
    [InlineData("windows-1252", false, true)]
    public void Encodings_do_not_matter(string name, bool hasMark, bool isDeclared)
    {
        var encoding = TextInput.Named(name);
        var stream = new MemoryStream([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        Assert.Equal(Tally, Describe(ComparisonFile.Read("f", stream, new(new()) { Encoding = isDeclared ? encoding : null })));
    }

    [Fact]
    public void An_undeclared_code_page_is_not_guessed() => Assert.StartsWith(
        "f:2: The name 'Zo?' is not valid UTF-8. Name the file's code page",
        Assert.Throws<BadInputException>(() => ComparisonFile.Read("f", new MemoryStream(Encoding.Latin1.GetBytes(Clean)), new(new()))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Names_that_look_alike_stay_apart_and_are_pointed_out() => Assert.EndsWith(
        "'Zoë' and 'Zoe\u0308'; 'GPT 4' and 'gpt4'; 'x' and 'Ｘ.'.", Read("winner,loser\nZoë,Zoe\u0308\nGPT 4,gpt4\nZoe,x\nx,Ｘ.").Lookalikes, StringComparison.Ordinal);

    [Fact]
    public void Skipped_rows_are_counted() => Assert.Equal(
        new("--a a --b b --winner winner", Used: 2, Ties: 1, SelfComparisons: 1, Unplayed: 2, OtherLines: 1),
        Read("Title\na,b,winner\nx,NA,NA\nx,y,tie\nx,x,x\nx,y,\nx,y,NA").Rows);

    [Theory]
    [InlineData("a,b,winner\nB,A,A\nC,B,C", "A–B 1:0; B–C 0:1")]
    [InlineData("a,b,winner\nB,A,a\nC,D,b", "A–B 0:1; C–D 0:1")]
    [InlineData("winner,loser\nO\"\"Neil,\"5\"\" disk\"\n\"two\nlines\",x", "5\" disk–O\"\"Neil 0:1; two\nlines–x 1:0")]
    public void Names_that_look_like_labels_or_hold_quotes_are_read_as_the_file_means_them(string text, string tally) => Assert.Equal(tally, Describe(Read(text)));

    [Fact]
    public void Flags_name_other_columns_and_settle_what_is_open()
    {
        const string Text = "x;y;gx;gy;n\np;q;1.000;999,5;2\np;q;0;1;1";
        Assert.Equal("p–q 2:1", Describe(Read(Text, new(new(A: "X", B: "y", ScoreA: "gx", ScoreB: "gy", Count: "n"), DecimalMark: ','))));
        Assert.Equal("A–B 0:1", Describe(Read("a,b,winner\nB,A,A", new(new(), WinnerIsName: false))));
    }

    [Theory]
    [InlineData("left,right,winner\nx,y,left\nx,y,lefty", "f:3: The outcome 'lefty' is neither of the row's names")]
    [InlineData("left,right,winner\nx,y,1", "give --outcome winner")]
    [InlineData("a,b,outcome\nx,y,2", "f:2: The outcome '2' is neither")]
    [InlineData("a,b,winner\nB,A,A", "f:2: The outcome 'A' is one item's name, and also a label")]
    [InlineData("a,b,winner,score_a,score_b\nx,y,x,1,0", "more than one way. Choose with one of:\n  --a a --b b --winner winner\n  --a a --b b --score-a score_a --score-b score_b")]
    [InlineData("winner,loser,count\nx,y,3", "Does the column 'count' say how often")]
    [InlineData("winner,loser,loser\nx,y,z", "2 columns named 'loser'")]
    [InlineData("a,b,wins_a,wins_b\nx,y,\"1,234\",1", "f:2: '1,234' in 'wins_a' could have a decimal mark or a thousands mark")]
    [InlineData("a,b,wins_a,wins_b\nx,y,-1,1", "f:2: 'wins_a' must be a count")]
    [InlineData("a,b,score_a,score_b\nx,y,3,", "f:2: 'score_b' must be a number, not ''")]
    [InlineData("a,b,score_a,score_b\nx,y,Infinity,1", "f:2: 'score_a' must be a number")]
    [InlineData("winner,loser\nx,y\nLi, Jr,y", "f:3: The row has 3 cells and the header 2")]
    [InlineData("winner,loser\nx,y\nO\"Neil,y\nO\"Hara,y", "f:3: A double quote is not closed, or stands inside a cell")]
    [InlineData("winner,loser\nx,\"y\nx,z\n", "f:2: A double quote is not closed")]
    [InlineData("winner,loser\nx,\n", "f:2: The name in 'loser' is empty")]
    [InlineData("winner,loser\n", "no comparison between two different items")]
    [InlineData("who,whom\nx,y", "No header was recognised; the file starts with 'who', 'whom'. Name the columns with")]
    [InlineData("", "f:1: The file is empty")]
    [InlineData("PK\u0003\u0004\0\0", "not a text file")]
    [InlineData("[{\"winner\":\"x\",\"loser\":\"y\"}]", "f:1: JSON Lines needs one whole object on each line")]
    [InlineData("{\"winner\":\"x\",\"loser\":\"y\"}\n{\"winner\":\"x\"}", "f:2: The object has no key 'loser'")]
    public void What_cannot_be_read_with_certainty_is_refused_with_its_line(string text, string message)
    {
        var error = Assert.ThrowsAny<BadInputException>(() => Read(text));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_limits_on_lines_names_and_items_refuse()
    {
        Assert.StartsWith("f:3: The line is longer than 1,000,000", Assert.Throws<BadInputException>(() => Read("winner,loser\nx,y\n" + new string('x', 1_100_000))).Message, StringComparison.Ordinal);
        Assert.Contains("longer than 1,000 characters", Assert.Throws<BadInputException>(() => Read("winner,loser\nx," + new string('y', 1001))).Message, StringComparison.Ordinal);
        Assert.Contains("never closed", Assert.Throws<BadInputException>(() => Read("winner,loser\n\"x" + string.Concat(Enumerable.Repeat("x,y\n", 9_000_000)))).Message, StringComparison.Ordinal);

        using var table = Table.Open("f", new MemoryStream("a,b\nx,y"u8.ToArray()), null, _ => true, "");
        var names = new ItemNames(table, mostItems: 1);
        Assert.Equal((true, 0), (table.Read(), names.Number(0)));
        Assert.Contains("more than 1 item", Assert.Throws<BadInputException>(() => names.Number(1)).Message, StringComparison.Ordinal);
    }

    internal static ComparisonFile Read(string text, ReadOptions? options = null) => ComparisonFile.Read("f", new MemoryStream(Encoding.UTF8.GetBytes(text)), options ?? new(new()));

    private static string Describe(ComparisonFile file) => string.Join("; ", file.Counts.Select((count, edge) => string.Create(
        CultureInfo.InvariantCulture,
        $"{file.Names[file.Graph.Edge(edge).A]}–{file.Names[file.Graph.Edge(edge).B]} {Math.Round(count * file.Shares[edge], 9)}:{Math.Round(count * (1 - file.Shares[edge]), 9)}")));
}
