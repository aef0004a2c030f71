using System.IO.Compression;
using System.Text;
using TopK.Data.Comparisons;

namespace TopK.Tests.Data;

public class PrefLibTests
{
    [Theory]
    [InlineData("soc", "3: 2,1,4,3|1: 1, 2, 3, 4", "", "b>a>d>c ×3; a>b>c>d ×1")]
    [InlineData("toc", "4: 3,{1,2,4}|3: 1, {4, 3}, 2", "", "c>a,b,d ×4; a>c>d>b ×1.5; a>d>c>b ×1.5")]
    [InlineData("soi", "5: 3,1,2|2: 4|1: 2,3", "", "c>a>b ×5; b>c ×1")]
    [InlineData("soi", "5: 3,1,2|2: 4|1: 2,3", "--unlisted last", "c>a>b>d ×5; d>a,b,c ×2; b>c>a,d ×1")]
    [InlineData("toi", "2: 1,{2,3}|1: {1,2,3}|1: {4},2", "--unlisted absent", "a>b,c ×2; d>b ×1")]
    [InlineData("toi", "2: 1,{3,2}|1:", "--unlisted last", "a>b>c>d ×1; a>c>b>d ×1")]
    public void Orders_become_rankings(string type, string orders, string flags, string rankings) =>
        Assert.Equal(rankings, Reading.Comparisons(Text(type, orders), flags).Rankings());

    [Fact]
    public void Orders_of_two_are_pairs()
    {
        var file = Reading.Comparisons(Text("toi", "3: 2,1|1: 1,2|2: {1,2}|7: 4|1: 3,1"));

        Assert.Null(file.Events);
        Assert.Equal(["a", "b", "c"], file.Names);
        Assert.Equal("a–b 2:4; a–c 0:1", file.Tally());
    }

    [Theory]
    [InlineData("", "1: c a b ×5; 3: b c ×1; 4: c b ×6")]
    [InlineData("--unlisted last", "1: c a b d ×5; 2: d a b c ×2; 3: b c a d ×1; 4: c b a d ×6")]
    public void Orders_become_sets_named_by_their_numbers(string flags, string sets) =>
        Assert.Equal(sets, Reading.Edges(Text("toi", "5: 3,1,2|2: 4|1: 2,3|6: {3,2}"), flags).Listed());

    [Theory]
    [InlineData("1: 1,2,3", "", true)]
    [InlineData("1: 1,2,3", "--unlisted absent", false)]
    [InlineData("1: 1,2,3,4", "", false)]
    public void A_note_names_the_flag_where_it_matters(string orders, string flags, bool isNamed) =>
        Assert.Equal(isNamed, Reading.Comparisons(Text("soi", orders), flags).Notes.Any(note => note.Contains("--unlisted last", StringComparison.Ordinal)));

    [Fact]
    public void Packing_a_byte_order_mark_and_line_ends_change_nothing()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes($"\uFEFF{Text("soc", "3: 2,1,4,3").ReplaceLineEndings("\r\n")}\r\n"));
        }

        Assert.Equal("b>a>d>c ×3", Reading.Comparisons(packed.ToArray()).Rankings());
    }

    [Fact]
    public void Namesakes_are_told_apart() => Assert.Equal(
        "Lee (1)>Lee (2) (2)>Lee (2)>4>Kim: J., Jr. ×1",
        Reading.Comparisons(Text("soc", "1: 1,2,3,4,5", "Lee", "Lee", "Lee (2)", "", "Kim: J., Jr.")).Rankings());

    [Fact]
    public void The_header_and_the_orders_may_be_long()
    {
        string[] names = [.. Enumerable.Range(1, 20_000).Select(number => $"p{number}")];
        var text = Text("soi", string.Join('|', Enumerable.Range(1, 3000).Select(first => $"2: {first},20000,{first + 1}")), names);

        var file = Reading.Comparisons(text);

        Assert.EndsWith("p3000>p20000>p3001 ×2", file.Rankings(), StringComparison.Ordinal);
        Assert.Equal((3002, 3000L), (file.Names.Length, file.Rows.Used));
        Assert.Contains($"the limit is {RankedEvents.MostEntrants:N0}", Refusal(text, "--unlisted last"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("soc", "1: 1,2,3", "", "f:10: This order lists 3 of the 4 alternatives")]
    [InlineData("soi", "1: 1,2,5", "", "'5' is not the number of an alternative")]
    [InlineData("soi", "1: 1,2,", "", "'' is not the number")]
    [InlineData("soi", "1: 1,2,1", "", "The alternative 1 is in this order twice")]
    [InlineData("toi", "1: 1,{2,3", "", "not closed")]
    [InlineData("toi", "1: {1,{2,3}}", "", "'{2' is not the number")]
    [InlineData("toi", "1: 1,2},3", "", "'2}' is not the number")]
    [InlineData("soi", "-1: 1,2,3", "", "The number of voters must be a whole number")]
    [InlineData("soi", "1: 1,2,3\n# NUMBER ALTERNATIVES: 2", "", "cannot be joined")]
    [InlineData("cat", "1: {1,2},{3,4}", "", "holds categories (.cat)")]
    [InlineData("soi", "1: 1,2,3", "--a 1 --b 2", "--a has no meaning")]
    [InlineData("soi", "1: 1,2,3", "--where count>1", "--where has no meaning")]
    public void These_are_refused_with_their_cause(string type, string orders, string flags, string cause) =>
        Assert.Contains(cause, Refusal(Text(type, orders), flags), StringComparison.Ordinal);

    [Theory]
    [InlineData("1: 3,2,1\n", "", "announces 2 orders, and the file has 1")]
    [InlineData("12: ", "2: ", "announces 13 voters, and the file has 3")]
    [InlineData("# ALTERNATIVE NAME 4: d\n", "", "announces 4 alternatives, and names 3")]
    [InlineData("NAME 4", "NAME 3", "names the alternative 3 twice")]
    public void The_header_must_agree_with_the_lines(string part, string replacement, string cause) =>
        Assert.Contains(cause, Refusal(Text("soi", "12: 1,2,3|1: 3,2,1").Replace(part, replacement, StringComparison.Ordinal)), StringComparison.Ordinal);

    [Fact]
    public void A_weighted_graph_is_a_list_of_edges()
    {
        const string Graph = "# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: 3\n# NUMBER EDGES: 3\n"
            + "# ALTERNATIVE NAME 1: Pair 1\n# ALTERNATIVE NAME 2: Pair 2\n# ALTERNATIVE NAME 3: Pair 3\n1,2,1.0\n1,3,1.0\n3,2,1.0\n";

        Assert.Equal("1–2 1–3 3–2", Reading.Edges(Graph).Pairs());
        Assert.ThrowsAny<BadInputException>(() => Reading.Comparisons(Graph));
    }

    [Fact]
    public void The_former_format_is_not_taken_for_edges() =>
        Assert.Contains("PrefLib's former format", Refusal("3\n1,a \n2,b \n3,c \n9,9,4\n4,1,2,3\n2,2,1,3\n2,3,1,2\n1,3,2,1\n"), StringComparison.Ordinal);

    [Fact]
    public void Other_files_have_nothing_unlisted() =>
        Assert.Contains("--unlisted is for PrefLib's files", Refusal("winner,loser\nx,y", "--unlisted last"), StringComparison.Ordinal);

    /// <summary>Rankings and sets must be refused alike.</summary>
    private static string Refusal(string text, string flags = "")
    {
        var message = Assert.Throws<BadInputException>(() => Reading.Comparisons(text, flags)).Message;
        Assert.Equal(message, Assert.Throws<BadInputException>(() => Reading.Edges(text, flags)).Message);
        return message;
    }

    /// <param name="orders">With bars between them.</param>
    private static string Text(string type, string orders, params string[] names)
    {
        var lines = orders.Split('|');
        names = names.Length > 0 ? names : ["a", "b", "c", "d"];
        string[] all =
        [
            "# TITLE: Trees, ranked",
            $"# DATA TYPE: {type}",
            $"# NUMBER ALTERNATIVES: {names.Length}",
            $"# NUMBER VOTERS: {lines.Sum(line => Math.Abs(int.Parse(line.Split(':')[0], CultureInfo.InvariantCulture)))}",
            $"# NUMBER UNIQUE ORDERS: {lines.Length}",
            .. names.Select((name, index) => $"# ALTERNATIVE NAME {index + 1}: {name}"),
            .. lines,
        ];
        return string.Join('\n', all) + '\n';
    }
}
