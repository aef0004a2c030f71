using System.Security.Cryptography;
using System.Text;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class RevisionTests
{
    /// <summary>If this fails, results have changed: a correction needs a new revision with a hash of its own. Never edit a released one.</summary>
    private static readonly Dictionary<int, string> Hashes = new()
    {
        [1] = "1E6B620C7A78DE60",
        [2] = "1DF74BAC6AB0D779",
        [3] = "74BE359677AEDF1E",
    };

    public static TheoryData<int> All => [.. Enumerable.Range(Revisions.First, Revisions.Latest)];

    [Theory]
    [MemberData(nameof(All))]
    public void Results_have_the_bits_of_their_revision(int revision)
    {
        string[] studies =
        [
            "{trials: 2, grid: {n: [24, 70], p: [0.1, 0.4], L: [1, 10, 70, 5000], k: 3, delta: [0, 0.4, 3], adversary: [none, two-cliques]}}",
            "{trials: 1, graphs: independent, reweight: {schedule: paper, epsilon: 0.4}, grid: {n: 40, p: 0.15, L: 9, k: 3, delta: 1, adversary: two-cliques}}",
            "{trials: 1, estimators: weighted-mle, reweight: {oracle: lp}, grid: {n: 40, p: 0.15, L: 9, k: 3, delta: 1, adversary: two-cliques}}",
            """
            {trials: 2, estimators: [weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle, borda],
             grid: {n: 30, p: 0.2, L: 9, k: 3, delta: 1, adversary: [clusters, non-uniform, hubs, band, bipartite, spectral], scores: [linear, three-level]}}
            """,
        ];

        var trials = string.Concat(studies.Select(study => InlineStudy.Of(StudyUnder(revision, study)).TrialsCsv));

        Assert.DoesNotContain(",failed,", trials, StringComparison.Ordinal);
        var hash = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(trials)))[..16];
        Assert.Equal(Hashes[revision], hash);
    }

    [Fact]
    public void A_trial_that_meets_neither_correction_has_the_same_bits_in_both()
    {
        const string Study = "{trials: 8, grid: {n: 40, p: [0.1, 0.2], L: [2, 50], k: 3, delta: 1, adversary: [none, two-cliques, hubs]}}";
        var (first, second) = (Row.Parse(InlineStudy.Of(StudyUnder(1, Study)).TrialsCsv), Row.Parse(InlineStudy.Of(StudyUnder(2, Study)).TrialsCsv));
        static bool StoppedBadly(Row row) => row["rounds"].Length > 0 && (row.Whole("rounds") is > 0 and < 8 || row.Number("gap") < 0.95 * row.Number("upper_bound") || row["gap"] == "0");

        var areEqual = first.Zip(second).ToLookup(
            pair => pair.First["status"] == "no-mle" || StoppedBadly(pair.First),
            pair => pair.First.Columns.Except(["revision"]).All(column => pair.First[column] == pair.Second[column]));

        Assert.DoesNotContain(false, areEqual[false]);
        Assert.Contains(false, areEqual[true]);
        Assert.Contains(first, row => row["status"] == "ok" && row["rounds"].Length > 0 && row.Whole("rounds") >= 8);
    }

    [Fact]
    public void Revision_3_changes_only_trials_with_no_MLE_among_ordinary_ones()
    {
        const string Study = """
            {trials: 8, metrics: [exact, linf, l2, kendall, graph], estimators: [mle, weighted-mle, rank-centrality, regularized-mle, borda, mle-theory],
             grid: {n: 40, p: [0.1, 0.2], L: [2, 50], k: 3, delta: 1, scores: linear, adversary: [none, two-cliques]}}
            """;
        var (second, third) = (Row.Parse(InlineStudy.Of(StudyUnder(2, Study)).TrialsCsv), Row.Parse(InlineStudy.Of(StudyUnder(3, Study)).TrialsCsv));

        var changed = second.Zip(third).Where(pair => pair.First.Columns.Except(["revision"]).Any(column => pair.First[column] != pair.Second[column]));

        Assert.Equal(["no-mle"], changed.Select(pair => pair.First["status"]).Distinct());
    }

    [Theory]
    [InlineData(18, 2, 1000, 256)]
    [InlineData(45, 2, 1000, 256)]
    [InlineData(16, 0, 408, 408)]
    public void A_certificate_stops_if_it_creeps_and_not_if_it_will_get_there(int joined, int replicate, int roundsBefore, int mostRounds)
    {
        var adversary = string.Create(CultureInfo.InvariantCulture, $"join:last={joined}:with-first={joined + 1}");
        var graph = new TrialGraph(new(StreamKey.Of(1), 100, 0.12m, adversary, new()), replicate, Compute.Serial).Full;

        var (second, third) = (Reweighter.Reweight(graph, 24, new() { Revision = 2 }, Cancellation), Reweighter.Reweight(graph, 24, new(), Cancellation));

        Assert.Equal(roundsBefore, second.Rounds);
        Assert.InRange(third.Rounds, 128, mostRounds);
        Assert.Equal(second.Ratio >= 0.95, third.Ratio >= 0.95);
        Assert.InRange(third.Gap, 0.93 * second.Gap, third.UpperBound);
    }

    [Theory]
    [InlineData(2, "1 0")]
    [InlineData(3, "1 1")]
    public void A_large_ridge_does_not_tie_the_scores_that_it_shrinks(int revision, string recovery)
    {
        const string Study = "{trials: 20, estimators: {kind: regularized-mle, lambda: [1000, 1000000]}, grid: {n: 50, p: 1, L: 1e9, k: 5, delta: 0.0005}}";

        Assert.Equal(recovery, string.Join(' ', Row.Parse(InlineStudy.Of(StudyUnder(revision, Study)).SummaryCsv).Select(row => row["exact"])));
    }

    /// <summary>With no signal, any recovery above chance would come from rounding that follows the items' numbers.</summary>
    [Fact]
    public void Scores_that_differ_only_by_rounding_stay_tied_at_every_scale()
    {
        var rows = Row.Parse(InlineStudy.Of("""
                trials: 3000
                estimators: [mle, rank-centrality, borda, {kind: regularized-mle, lambda: [0.001, 1000000]}]
                grid: {n: [3, 5], p: 1, L: [1, 2], k: 1, delta: 0}
                """).SummaryCsv);

        Assert.All(rows, row => Assert.Equal(1 / row.Number("n"), row.Number("exact"), 4 * row.Number("exact_se")));
    }

    /// <summary>Revision 1 stops at a random subset of the edges here, and needs over twice the comparisons of the paper's schedule.</summary>
    [Theory]
    [InlineData(1, 0, 0.76)]
    [InlineData(2, 0.82, 1)]
    public void The_default_schedule_keeps_the_informative_edges(int revision, double least, double most)
    {
        const string Study = """
                {trials: 400, estimators: weighted-mle,
                 grid: {n: 200, p: 0.06, L: 400, k: 10, delta: 0.3, scores: "three-level:kappa=1000", adversary: "join:last=10:with-first=161"}}
                """;

        Assert.InRange(Row.Parse(InlineStudy.Of(StudyUnder(revision, Study)).SummaryCsv).Single().Number("exact"), least, most);
    }

    [Fact]
    public void Where_MMWU_stalls_its_weights_are_evened_and_keep_most_of_their_gap()
    {
        var graph = new TrialGraph(new(StreamKey.Of(1), 100, 0.12m, "bipartite", new()), replicate: 0, Compute.Serial).Full;
        static double Total(ReweightResult result) => result.Weighted.Weights.ToArray().Sum();

        var (first, second) = (Reweighter.Reweight(graph, 24, new() { Revision = 1 }, Cancellation), Reweighter.Reweight(graph, 24, new(), Cancellation));

        Assert.InRange(first.Ratio, 0, 0.95);
        Assert.InRange(Total(second), 1.05 * Total(first), 100 * 24 / 2);
        Assert.InRange(second.Gap, 0.95 * first.Gap, second.UpperBound);
        Assert.Equal(Dense.Gap(second.Weighted), second.Gap, 1e-6 * second.Gap);
        ReweighterTests.AssertFeasible(second.Weighted, 24);
    }

    /// <summary>NumPy gives 0.95 and 0.97, and about 0.5 under the adversary with the ridge of revision 1.</summary>
    [Fact]
    public void Where_no_MLE_exists_an_adversary_does_not_seem_to_harm_it()
    {
        var rows = Row.Parse(InlineStudy.Of("""
                trials: 600
                estimators: mle
                grid: {n: 200, p: 0.06, L: 1000, k: 10, delta: 0.3, scores: "three-level:kappa=1e9", adversary: [none, "join:first=11:with-first=106"]}
                """).SummaryCsv);

        Assert.All(rows, row => Assert.InRange(row.Whole("no_mle"), 590, 600));
        Assert.All(rows, row => Assert.InRange(row.Number("exact"), 0.93, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(1_000_000)]
    public void The_stand_in_of_revision_2_is_the_dense_fit_with_a_ridge_that_falls_with_L(int comparisons)
    {
        var model = new GraphModel(StreamKey.Of(1), 30, 0.1m, "none", new() { Revision = 2 });
        var outcomes = new OutcomeModel(model, new(comparisons, 0.5m, 3, "three-level:kappa=1000000000000"));
        for (var replicate = 0; replicate < 10; replicate++)
        {
            var trial = new Trial(new(model, replicate, Compute.Serial), outcomes, Compute.Serial);

            var estimate = trial.Run(Catalog.Estimators.Create("mle")).Estimate;

            Assert.False(estimate.Exists);
            Dense.AssertClose(Dense.Mle(new(trial.Graph.Full), [.. trial.Shares], 0.01 / comparisons), estimate.Scores, 1e-4);
        }
    }

    [Fact]
    public void The_stand_in_converges_at_the_largest_L_and_on_graphs_in_pieces()
    {
        var rows = Row.Parse(InlineStudy.Of("""
                trials: 30
                estimators: [mle, weighted-mle, rank-centrality]
                grid: {n: 40, p: [0.03, 0.1], L: [1000000, 1000000000], k: 3, delta: 1, scores: [two-level, "linear:kappa=1e20", "three-level:kappa=1e20"]}
                """).SummaryCsv);

        Assert.All(rows, row => Assert.Equal(0, row.Whole("failed")));
        Assert.Contains(rows, row => row["no_mle"] == "30");
    }

    private static string StudyUnder(int revision, string study) => string.Create(CultureInfo.InvariantCulture, $"{{revision: {revision}, {study[1..]}");
}
