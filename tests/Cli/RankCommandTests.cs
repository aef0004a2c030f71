using System.Text.Json.Nodes;
using System.Xml.Linq;
using TopK.Tests.Data;

namespace TopK.Tests.Cli;

public sealed class RankCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("results.csv", 21, "--a home_team --b away_team --score-a home_score --score-b away_score", "11,258 ties")]
    [InlineData("shootouts.csv", 118, "--a home_team --b away_team --winner winner", "683 rows")]
    [InlineData("llmfao.csv", 0, "--a left --b right --winner winner", "3,471 ties")]
    public async Task Public_files_need_no_flags_and_match_the_expected_scores(string file, int unranked, string columns, string count)
    {
        var run = await sandbox.Succeed("rank", Data(file), "--format", "csv");

        var (rows, expected) = (Row.Parse(run.Out), Row.Read(Data($"expected/{file}")).ToDictionary(row => row["item"], row => row.Number("theta")));
        Assert.Equal(expected.Count + unranked, rows.Count);
        Assert.All(rows.Take(expected.Count), row => Assert.Equal(expected[row["item"]], row.Number("score"), 1e-6));
        Assert.All(rows.Skip(expected.Count), row => Assert.Equal("", row["rank"] + row["score"] + row["se"]));
        Assert.Matches($"Columns used: {columns}\\s+.*{count}", run.Error);
    }

    [Theory]
    [InlineData("--prior")]
    [InlineData("--estimator=weighted-mle")]
    public async Task One_lucky_win_does_not_top_the_football(string flag)
    {
        var top = JsonNode.Parse((await sandbox.Succeed("rank", Data("results.csv"), flag, "--format", "json")).Out)["items"].AsArray().Take(10).ToList();
        Assert.Equal("Brazil", (string)top[0]["item"]);
        Assert.DoesNotContain(top, item => (string)item["item"] == "Asturias");
    }

    [Fact]
    public async Task Names_stay_text_in_the_terminal_a_spreadsheet_and_a_plot()
    {
        const string Text = "winner,loser\n=1+1,\e[31mred\n\e[31mred,</text><b>&\n</text><b>&,=1+1\n=1+1,</text><b>&\n@lucky,=1+1\n";

        var table = (await sandbox.Launch([.. Sandbox.Topk, "rank", "--top", "2", "--plot", "top.svg"], input: Text).Finish()).Expect(0);
        var csv = await sandbox.Succeed("rank", sandbox.Write("f.csv", Text), "--format", "csv");

        Assert.DoesNotContain('\e', table.Out + table.Error);
        Assert.Contains(@"\u001B[31mred", table.Out, StringComparison.Ordinal);
        Assert.Matches("(?s)not separated.*never lost: @lucky.*converged in", table.Error);
        Assert.Equal(["'=1+1", "\e[31mred", "</text><b>&", "'@lucky"], Row.Parse(csv.Out).Select(row => row["item"]));
        Assert.Contains(XDocument.Load(sandbox.PathOf("top.svg")).Descendants(), element => element.Value.Trim() == "</text><b>&");
    }

    [Theory]
    [InlineData("a,b\nb,c", "", "--prior ranks them all the same")]
    [InlineData("a,b\nb,a\nlucky,a", "--reference=lucky", "'lucky' is not ranked (never lost)")]
    [InlineData("alder,b\nb,alder", "--reference=elder", "Did you mean 'alder'?")]
    public async Task What_cannot_be_ranked_is_explained(string rows, string flag, string message)
    {
        var run = await sandbox.Run(["rank", sandbox.Write("f.csv", $"winner,loser\n{rows}"), .. flag.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Contains(message, run.Expect(2).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--anchor=1500", 1700, 1300)]
    [InlineData("--anchor=e\u0301=x=2000", 2400, 2000)]
    [InlineData("--reference=ash", 1000, 600)]
    public async Task Odds_of_ten_are_400_points_of_Elo(string anchor, double first, double second)
    {
        var run = await sandbox.Succeed("rank", sandbox.Write("f.csv", "a,b,wins_a,wins_b\nash,é=x,100,10"), "--scale=elo", anchor, "--format=json");

        var json = JsonNode.Parse(run.Out);
        Dense.AssertClose([first, second], [.. json["items"].AsArray().Select(item => (double)item["score"])], 1e-6);
        var errors = json["items"].AsArray().Sum(item => (double)item["se"]);
        Assert.Equal(400 / Math.Log(10) * Math.Sqrt(0.11), errors, 1e-6);
    }

    [Fact]
    public async Task The_home_advantage_and_the_ranks_intervals_reach_every_format()
    {
        string[] command = ["rank", RepositoryPath("tests/reference/baseball.csv"), "--home", "--intervals", "--top=3"];

        var json = JsonNode.Parse((await sandbox.Succeed([.. command, "--format=json"])).Out);
        var rows = Row.Parse((await sandbox.Succeed([.. command, "--format=csv", "--plot=ranks.svg"])).Out);

        Dense.AssertClose([0.30226, 0.13094], [(double)json["home"]["score"], (double)json["home"]["se"]], 1e-5);
        Assert.Equal(json["items"].AsArray().Select(item => $"{item["rank_low"]} {item["rank_high"]}"), rows.Select(row => $"{row["rank_low"]} {row["rank_high"]}"));
        Assert.Equal(("Baltimore", "7", "out", "undecided"), (rows[6]["item"], rows[6]["rank_high"], rows[6]["top_k"], rows[0]["top_k"]));
        Assert.Contains("undecided", sandbox.Read("ranks.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Groups_that_never_met_are_warned_of_and_ranked_by_themselves()
    {
        var file = RepositoryPath("tests/reference/cases/two-leagues.csv");

        var mixed = await sandbox.Succeed("rank", file, "--prior");
        var apart = await sandbox.Succeed("rank", file, "--groups", "--format=csv", "--plot=groups.svg");

        Assert.Matches("2 groups that never met.*--groups", mixed.Error);
        var second = Row.Parse(apart.Out).FindAll(row => row["group"] == "2");
        Assert.Equal(["1 elm 0.5493", "2 fir -0.5493"], second.Select(row => $"{row["rank"]} {row["item"]} {Words.Number(row.Number("score"), "0.0000")}"));
        Assert.Contains("group 2", sandbox.Read("groups.svg"), StringComparison.Ordinal);
    }

    /// <summary>At odds of 3 to 2, the better of two items wins more than half of 40 games about nine times in ten.</summary>
    [Fact]
    public async Task An_undecided_top_points_to_a_study_that_runs()
    {
        sandbox.Write("it's here.csv", "x;y;for, x;against\nash;birch;3;2");
        var run = await sandbox.Succeed("rank", "it's here.csv", "--a=x", "--b=y", "--wins-a=for, x", "--wins-b=4", "--top=1");

        sandbox.Write("more.yaml", run.Error[(run.Error.IndexOf("more.yaml`:", StringComparison.Ordinal) + 11)..]);
        await sandbox.Succeed("run", "more.yaml");

        Assert.Contains("To prove it right takes more. It takes the fitted gap of 0.41 ± 0.91 for true, and the answer grows", run.Error, StringComparison.Ordinal);
        Assert.InRange(Row.Read(sandbox.PathOf("results/more/thresholds.csv")).Single().Number("observed_comparisons"), 30, 55);
    }

    /// <summary>Seasons of the size that the study finds are played here, apart from the product's trials, and ranked as real data are.</summary>
    [Fact]
    public async Task The_study_printed_after_intervals_finds_how_many_comparisons_settle_the_top()
    {
        RequireTime();
        const int Seasons = 500;
        (int A, int B, int WinsA, int WinsB)[] games = [(0, 1, 6, 4), (0, 2, 7, 3), (1, 2, 6, 4), (1, 3, 7, 3), (2, 3, 3, 2), (2, 4, 7, 3), (3, 4, 6, 4), (0, 4, 4, 1)];
        static string File(IEnumerable<(int A, int B, int WinsA, int WinsB)> rows) =>
            "a,b,wins_a,wins_b\n" + string.Concat(rows.Select(row => FormattableString.Invariant($"t{row.A},t{row.B},{row.WinsA},{row.WinsB}\n")));
        var run = await sandbox.Succeed("rank", sandbox.Write("games.csv", File(games)), "--top=2", "--intervals", "--format=csv");
        var scores = Row.Parse(run.Out).OrderBy(row => row["item"], StringComparer.Ordinal).Select(row => row.Number("score")).ToArray();
        sandbox.Write("more.yaml", run.Error[(run.Error.IndexOf("more.yaml`:", StringComparison.Ordinal) + 11)..]);

        await sandbox.Succeed("run", "more.yaml");

        var found = Row.Read(sandbox.PathOf("results/more/thresholds.csv")).Single();
        var (times, random) = ((int)Math.Round(found.Number("threshold")), new Random(1));
        var settled = Enumerable.Range(0, Seasons).Count(_ => IsSettled(games.Select(game =>
        {
            var played = times * (game.WinsA + game.WinsB);
            var won = MathNet.Numerics.Distributions.Binomial.Sample(random, 1 / (1 + Math.Exp(scores[game.B] - scores[game.A])), played);
            return (game.A, game.B, won, played - won);
        })));
        TestContext.Current.TestOutputHelper!.WriteLine($"{times} times the comparisons settle {settled} of {Seasons} seasons.");
        Assert.Contains("would leave no item undecided about the top 2, in 9 runs of 10", run.Error, StringComparison.Ordinal);
        Assert.InRange(settled, 0.85 * Seasons, 0.95 * Seasons);

        static bool IsSettled(IEnumerable<(int, int, int, int)> season) =>
            !Reading.Comparisons(File(season)).Rank(new(Top: 2) { WantsIntervals = true }).IsTopUndecided;
    }

    [Theory]
    [InlineData("v,w,6,4\nw,x,5,1\nx,y,1,1e15")]
    [InlineData("u,v,2,1\nv,w,2,1\nw,u,1,1\nx,y,21474836473,1")]
    public async Task Counts_beyond_double_precision_are_refused(string rows)
    {
        var run = await sandbox.Run("rank", sandbox.Write("f.csv", $"a,b,wins_a,wins_b\n{rows}"), "--prior");

        Assert.Contains("counts differ by a factor of 10⁹ or more", run.Expect(2).Error, StringComparison.Ordinal);
    }

    private static string Data(string file)
    {
        var folder = Environment.GetEnvironmentVariable("TOPK_TEST_DATA");
        Assert.SkipUnless(Directory.Exists(folder), "TOPK_TEST_DATA does not name the folder of public comparison files.");
        return Path.Combine(folder, file);
    }
}
