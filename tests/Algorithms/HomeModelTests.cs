using System.Text;
using TopK.Algorithms.Ranking;
using TopK.Data.Comparisons;
using TopK.Tests.Data;

namespace TopK.Tests.Algorithms;

public class HomeModelTests
{
    /// <summary>The 1987 American League East (Agresti, 2002), as BradleyTerry2 1.1.2 ships and fits it.</summary>
    [Fact]
    public void Baseball_matches_BradleyTerry2_with_its_standard_errors()
    {
        var standings = Rank(File.ReadAllText(RepositoryPath("tests/reference/baseball.csv")), reference: "Baltimore");

        var teams = standings.Ranked.OrderBy(team => team.Name, StringComparer.Ordinal).ToList();
        Dense.AssertClose([0.3022606555, 0.1309437075], [standings.Home.Score, standings.Home.Error], 1e-7);
        Dense.AssertClose([0, 1.1438026533, 0.7046944569, 1.4753572136, 1.6195549936, 1.2813404033, 1.3271103981], teams.ConvertAll(team => team.Score), 1e-7);
        Dense.AssertClose([0, 0.3378425352, 0.3350017175, 0.3445522129, 0.3473656834, 0.3404037212, 0.3403225675], teams.ConvertAll(team => team.Error), 1e-7);
    }

    /// <summary>Two venues and two parameters: the neutral games give the lead, and the others the lead plus the advantage.</summary>
    [Theory]
    [InlineData("neutral", "")]
    [InlineData("site", "--neutral site")]
    public void Neutral_games_carry_no_advantage(string column, string flags)
    {
        var standings = Rank($"a,b,wins_a,wins_b,{column}\nx,y,8,1,FALSE\ny,x,2,4,TRUE\nx,z,1,0,", flags, reference: "y");

        Dense.AssertClose(
            [Math.Log(2), Math.Sqrt(0.75), Math.Log(4), Math.Sqrt(0.75 + 1.125)],
            [standings.Ranked[0].Score, standings.Ranked[0].Error, standings.Home.Score, standings.Home.Error],
            1e-7);
    }

    [Theory]
    [InlineData("x,y,3,0\ny,x,2,0")]
    [InlineData("x,y,3,0\ny,x,2,2")]
    [InlineData("x,y,3,2\nx,z,2,2")]
    public void An_advantage_that_is_endless_or_not_told_from_the_scores_is_refused(string rows) =>
        Assert.Throws<NoHomeAdvantageException>(() => Rank($"a,b,wins_a,wins_b\n{rows}"));

    [Theory]
    [InlineData("winner,loser\nx,y\ny,x", "says only who won")]
    [InlineData(",x,y\nx,,1\ny,1,", "says only who won")]
    [InlineData("a,b,outcome,neutral\nx,y,1,maybe", "f:2: 'neutral' must be true or false")]
    public void A_file_that_does_not_say_who_is_at_home_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Rank(text)).Message, StringComparison.Ordinal);

    private static Standings Rank(string text, string flags = "", string? reference = null)
    {
        var file = ComparisonFile.Read("f", new MemoryStream(Encoding.UTF8.GetBytes(text)), Reading.Options(flags), keepsVenues: true);
        return file.Rank(new(Reference: reference));
    }
}
