using TopK.Data;
using TopK.Data.Comparisons;
using TopK.Data.Formats;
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
    [InlineData("team_1_name,team_2_name,result\nZoë,\"Li, Jr\",3:1\n\"Li, Jr\",Zoë,9 – 10\nAnn,Zoë,½-½")]
    [InlineData("team,opponent,result\nZoë,\"Li, Jr\",W\n\"Li, Jr\",Zoë,l\nAnn,Zoë,T")]
    [InlineData("home,away,result\nZoë,\"Li, Jr\",1\n\"Li, Jr\",Zoë,2\nAnn,Zoë,X")]
    [InlineData("left,right,winner\nZoë,\"Li, Jr\",L\n\"Li, Jr\",Zoë,R\nAnn,Zoë,=")]
    [InlineData("white,black,winner\nZoë,\"Li, Jr\",w\n\"Li, Jr\",Zoë,b\nAnn,Zoë,d")]
    [InlineData("a,b,outcome\nZoë,\"Li, Jr\",1\n\"Li, Jr\",Zoë,0\nAnn,Zoë,1/2")]
    [InlineData("p1,p2,winner\nZoë,\"Li, Jr\",1.0\n\"Li, Jr\",Zoë,2.0\nAnn,Zoë,draw")]
    [InlineData("Visitor,VisitorPts,Home,HomePts\nZoë,99,\"Li, Jr\",98\n\"Li, Jr\",3,Zoë,20\nAnn,7,Zoë,7")]
    [InlineData("home,away,margin\nZoë,\"Li, Jr\",+1\n\"Li, Jr\",Zoë,−2.5\nAnn,Zoë,0")]
    [InlineData("model_a,model_b,a_wins,b_wins,is_tie\nZoë,\"Li, Jr\",TRUE,FALSE,FALSE\n\"Li, Jr\",Zoë,FALSE,TRUE,FALSE\nAnn,Zoë,FALSE,FALSE,TRUE")]
    [InlineData("winner,loser,Is Draw\nZoë,\"Li, Jr\",no\nZoë,\"Li, Jr\",\nAnn,Zoë,x")]
    [InlineData("\"a\" \"b\" \"outcome\"\n\"1\" \"Zoë\" \"Li, Jr\" 1\n\"2\" \"Li, Jr\" \"Zoë\" 0\n\"3\" \"Ann\" \"Zoë\" 0.5")]
    [InlineData("Home Team   Away Team   Result\nZoë         Li, Jr      2-0\nLi, Jr      Zoë         0-1\nAnn         Zoë         1-1")]
    [InlineData("# a b outcome\nZoë \t \"Li, Jr\" 1\n% a comment\n  Zoë \"Li, Jr\" 1\nAnn Zoë .5\n")]
    [InlineData("# 5\" of rain, winner, loser\nleft,right,winner\n# another 5\", here, too\nZoë,\"Li, Jr\",left\n#\n\"Li, Jr\",Zoë,right\nAnn,Zoë,tie\n")]
    [InlineData("left,right,winner,prompt\nZoë,\"Li, Jr\",left,\"a\n# \"\"title\"\"\"\n\"Li, Jr\",Zoë,right,\nAnn,Zoë,tie,\n")]
    [InlineData("[{\"a\":{\"name\":\"Zoë\"},\"b\":{\"name\":\"Li, Jr\"},\"winner\":\"a\",\"x\":NaN,\"y\":\"}\\\"\"},\n{\"a\":{\"name\":\"Zoë\"},\"b\":{\"name\":\"Li, Jr\"},\"winner\":\"a\"},{\"a\":{\"name\":\"Zoë\"},\"b\":{\"name\":\"Ann\"},\"draw\":true},]")]
    public void Every_shape_and_dialect_gives_the_same_tally(string text) => Assert.Equal(Tally, Describe(Read(text)));

    [Theory]
    [InlineData("utf-8", true, false)]
    [InlineData("utf-16", true, false)]
    [InlineData("utf-16BE", false, false)]
    [InlineData("windows-1252", false, true)]
    public void Encodings_do_not_matter(string name, bool hasMark, bool isDeclared)
    {
        var encoding = TextInput.Named(name);
        Assert.Equal(Tally, Reading.Comparisons([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)], isDeclared ? $"--encoding {name}" : "").Tally());
    }

    [Fact]
    public void Excels_code_page_is_read_with_a_note_wherever_it_first_shows()
    {
        foreach (var rowsBefore in new[] { 0, 16_380, 16_381, 40_000 })
        {
            var text = $"a,b,result\n{string.Concat(Enumerable.Repeat("x,y,1\n", rowsBefore))}Zoë,Conceição’s,2–1\n";
            var file = Reading.Comparisons(TextInput.Named("windows-1252").GetBytes(text));

            Assert.StartsWith("Conceição’s–Zoë 0:1", file.Tally(), StringComparison.Ordinal);
            Assert.Contains(file.Notes, note => note.Contains("read as Windows-1252, as in 'Zoë'", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("windows-1251", "Спартак")]
    [InlineData("shift_jis", "鹿島アントラーズ")]
    public void Another_script_is_not_guessed(string encoding, string name)
    {
        var bytes = TextInput.Named(encoding).GetBytes($"winner,loser\n{name},x");

        Assert.Matches("^f:2: The name .* is not valid text.*--encoding", Assert.Throws<BadInputException>(() => Reading.Comparisons(bytes)).Message);
        Assert.Equal($"x–{name} 0:1", Reading.Comparisons(bytes, $"--encoding {encoding}").Tally());
    }

    [Fact]
    public void Names_that_look_alike_stay_apart_and_are_pointed_out() => Assert.EndsWith(
        "'07' and '7'; 'GPT 4' and 'gpt4'; 'x' and 'Ｘ.'.", Read("winner,loser\n07,7\nGPT 4,gpt4\nZoe,x\nx,Ｘ.").Notes[^1], StringComparison.Ordinal);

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
        Assert.Equal("p–q 2:1", Describe(Read(Text, "--a X --b y --score-a gx --score-b gy --count n --decimal comma")));
        Assert.Equal("A–B 0:1", Describe(Read("a,b,winner\nB,A,A", "--winner-is label")));
    }

    [Theory]
    [InlineData("left,right,winner\nx,y,left\nx,y,lefty", "f:3: The outcome 'lefty' is neither of the row's names")]
    [InlineData("left,right,winner\nx,y,1\nx,y,0", "--outcome ___")]
    [InlineData("a,b,outcome\nx,y,2", "f:2: The outcome '2' is neither")]
    [InlineData("a,b,winner\nB,A,A", "f:2: The outcome 'A' is one item's name, and also a label")]
    [InlineData("a,b,winner,score_a,score_b\nx,y,x,1,0\nx,y,x,0,1", "f:3: The columns disagree here, and can be read in more than one way. Add the line that fits, with each ___ filled in:\n  --a a --b b --winner winner\n  --a a --b b --score-a score_a --score-b score_b --better ___")]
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
    [InlineData("home,away,result\nx,y,2-1\nx,y,02-Jan-2024", "A spreadsheet may have turned a score into a date")]
    [InlineData("winner loser\nx y\nx z\nLi Jr y", "f:4: The row has 3 cells and the header 2")]
    [InlineData("a b winner\nx y x\nx z x\ny x", "f:4: The row has 2 cells and the header 3")]
    [InlineData("<!DOCTYPE html>\n<html>", "This is a web page")]
    [InlineData("# winner,loser\n", "nothing but comments")]
    [InlineData("winner,loser\n", "no comparison between two different items")]
    [InlineData("who,whom\nx,z", "The header does not say who met and who won. The columns are:\n  who   text     x\n  whom  text     z\n")]
    [InlineData("", "f:1: The file is empty")]
    [InlineData("\u007FELF\u0002\u0001\0\0", "not a text file")]
    [InlineData("[{\"winner\":\"x\",\"loser\":\"y\"}", "f:1: The list is never closed")]
    [InlineData("{\"winner\":\"x\",\"loser\":\"y\"}\n{\"winner\":\"x\"}", "f:2: The name in 'loser' is empty")]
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

        using var table = TableFile.Open(new("f", new(), _ => true), new MemoryStream("a,b\nx,y"u8.ToArray()));
        var names = new ItemNames(table, mostItems: 1);
        Assert.Equal((true, 0), (table.Read(), names.Number(0)));
        Assert.Contains("more than 1 item", Assert.Throws<BadInputException>(() => names.Number(1)).Message, StringComparison.Ordinal);
    }

    private static ComparisonFile Read(string text, string flags = "") => Reading.Comparisons(text, flags);

    private static string Describe(ComparisonFile file) => file.Tally();
}
