using TopK.Data;

namespace TopK.Tests.Data;

public class WorkbookTests
{
    private const string Games = "winner,loser\nash,birch\nbirch,ash\nash,birch";

    [Theory]
    [InlineData(Games)]
    [InlineData(",,Season one\n\n,,home,away,home_score,away_score,,\n,,ash,birch,2,1.5\n\n,,ash,birch,0,3\n,,birch,ash,0,1\n,,birch,ash,,")]
    [InlineData(",ash,birch\nash,,2\nbirch,1,")]
    public void A_table_is_found_wherever_it_stands(string sheet) =>
        Assert.Equal("ash–birch 2:1", Reading.Comparisons(Xlsx.Of(("Empty", ""), ("Games", sheet))).Tally());

    [Fact]
    public void One_that_another_program_wrote_is_read() =>
        Assert.Equal("7–birch 0.5:0.5; birch–ålder 0:2", Reading.Comparisons(File.ReadAllBytes(RepositoryPath("tests/reference/formats/openpyxl.xlsx"))).Tally());

    [Fact]
    public void The_one_sheet_with_comparisons_is_taken_and_the_others_are_named()
    {
        var file = Reading.Comparisons(Xlsx.Of(("Teams", "team,town\nash,Leeds"), ("Games", Games)));

        Assert.Equal("ash–birch 2:1", file.Tally());
        Assert.Contains("Read the sheet 'Games'. Sheets ignored: 'Teams'", file.Notes);
    }

    [Fact]
    public void Several_such_sheets_are_asked_about()
    {
        var book = Xlsx.Of(("Year 1", Games), ("Year 2", "winner,loser\nelm,fir"));

        var answers = Reading.Suggestions(Assert.Throws<UnclearFileException>(() => Reading.Comparisons(book)).Message);

        Assert.Equal(["ash–birch 2:1", "elm–fir 1:0"], answers.Select(answer => Reading.Comparisons(book, answer).Tally()));
    }

    [Fact]
    public void A_mistake_is_named_by_sheet_and_row()
    {
        var book = Xlsx.Of(("Notes", "by,us"), ("Games", "\na,b,outcome\nash,birch,1\n\nash,birch,maybe"));

        Assert.StartsWith("f:Games:5: ", Assert.ThrowsAny<BadInputException>(() => Reading.Comparisons(book)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void One_that_is_cut_short_is_refused() => Assert.Contains(
        "cut short", Assert.Throws<BadInputException>(() => Reading.Comparisons(Xlsx.Of(("Games", Games))[..300])).Message, StringComparison.Ordinal);
}
