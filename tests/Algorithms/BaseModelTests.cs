using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Reports.Figures;
using TopK.WorkerNode;

namespace TopK.Tests.Algorithms;

/// <summary>Base graphs and random scores.</summary>
public class BaseModelTests
{
    [Fact]
    public void Every_row_of_the_independent_measures_is_met()
    {
        var rows = Row.Parse(InlineStudy.Of("""
            trials: 400
            estimators: mle
            metrics: [l2, kendall, relative-linf, coverage, graph]
            grid: {n: 100, p: 0.3, L: 30, delta: 0.3, k: 5, graph: [erdos-renyi, geometric, {kind: blocks, ratio: 0.1}], scores: [two-level, uniform]}
            """).SummaryCsv);

        Assert.Equal(Reference("measures.csv").Count, rows.Count);
        foreach (var known in Reference("measures.csv"))
        {
            var row = rows.Single(row => row["graph"] == known["graph"].Split(':')[0] && row["scores"] == known["scores"].Split(':')[0]);
            Assert.All(["exact", "l2", "kendall", "relative_linf", "coverage", "edges"], column =>
                Assert.Equal(known.Number(column), row.Number(column), 4 * double.Hypot(known.Number($"{column}_se"), row.Number($"{column}_se")) + 0.002));
        }
    }

    /// <summary>A graph that favoured the first items would make the top K easier to find.</summary>
    [Theory]
    [InlineData("geometric", 0.3)]
    [InlineData("geometric", 1)]
    [InlineData("blocks:count=3:ratio=0.2", 0.4)]
    [InlineData("blocks:ratio=0", 0.5)]
    public void Every_pair_has_the_chance_p(string spec, double p)
    {
        var graphs = Enumerable.Range(0, 4000).Select(seed => Catalog.Graphs.Create(spec).Draw(7, p, Stream(seed), Compute.Serial).Graph);

        var counts = graphs.SelectMany(graph => graph.First.Zip(graph.Second)).CountBy(pair => pair).ToList();

        Assert.Equal(21, counts.Count);
        Assert.All(counts, pair => Assert.Equal(p, pair.Value / 4000.0, 0.03));
    }

    [Fact]
    public void They_work_under_adversaries_reweighting_theory_and_a_search_over_p()
    {
        var thresholds = InlineStudy.Of("""
            search: {over: p, from: 0.25, to: 0.55, target: 0.5, precision: 0.2, max-trials: 600}
            reweight: {max-rounds: 10}
            estimators: [weighted-mle, weighted-mle-theory]
            grid: {n: 30, L: 30, delta: 0.1, k: 3, graph: [geometric, blocks], scores: uniform, adversary: "hubs:count=1"}
            """).Summary.Thresholds;

        Assert.All(thresholds.Chunk(2), pair => Assert.InRange(pair[0].Value / pair[1].Value, 0.75, 1.33));
    }

    [Fact]
    public void An_estimators_own_reweighting_is_that_of_a_study_with_those_settings_on_the_same_trials()
    {
        const string Grid = "trials: 4, grid: {n: 30, p: 0.2, L: 20, k: 2, delta: [0.5, 1], adversary: hubs}";
        static List<string> Of(InlineStudy run, string estimator) =>
            [.. Row.Parse(run.TrialsCsv).Where(row => row["estimator"] == estimator).Select(row => $"{row["l2"]} {row["gap"]} {row["rounds"]}")];
        var both = InlineStudy.Of($"{{estimators: [weighted-mle, 'weighted-mle:epsilon=0.5:Schedule=Paper', {{kind: weighted-mle, max-degree: [5, 12]}}], {Grid}}}");

        Assert.Equal(Of(InlineStudy.Of($"{{reweight: {{schedule: paper, epsilon: 0.5}}, {Grid}}}"), "weighted-mle"), Of(both, "weighted-mle:schedule=paper:epsilon=0.5"));
        Assert.Equal(Of(InlineStudy.Of($"{{{Grid}}}"), "weighted-mle"), Of(both, "weighted-mle"));
        Assert.Equal(Of(both, "weighted-mle"), Of(both, "weighted-mle:max-degree=12"));
        Assert.All(Row.Parse(both.TrialsCsv).Where(row => row["estimator"].EndsWith("=5", StringComparison.Ordinal)), row => Assert.InRange(row.Number("max_degree"), 4, 5));
    }

    /// <summary>The figures are read off the authors' plots.</summary>
    [Fact]
    public void The_smaller_published_results_are_reproduced()
    {
        using var sandbox = new Sandbox();
        File.Copy(RepositoryPath("studies/overlapping_cliques.py"), sandbox.PathOf("overlapping_cliques.py"));
        var lines = File.ReadLines(RepositoryPath("studies/published.yaml")).Where(line => !line.Contains("n: 1000,", StringComparison.Ordinal));

        var rows = Row.Parse(InlineStudy.OfFile(sandbox.Write("s.yaml", string.Join('\n', lines))).SummaryCsv);

        (double Theirs, double Own)[] pairs =
        [
            (4.1, rows[0].Number("l2")), (1.15, rows[1].Number("linf")), (0.93, rows[2].Number("linf")), (9.7, rows[3].Number("l2")),
            (0.343, rows[4].Number("l2") / 32), (0.427, rows[5].Number("l2") / 32),
        ];
        Assert.All(pairs, pair => Assert.InRange(pair.Own / pair.Theirs, 0.96, 1.04));
    }

    [Fact]
    public void With_p_at_zero_a_study_has_thresholds_and_figures_and_claims_no_count_of_zero()
    {
        var run = InlineStudy.Of("""
            search: {over: L, from: 1, to: 9999, precision: 0.3}
            estimators: [mle, "weighted-mle:max-degree=4"]
            grid: {n: 12, p: 0, k: 2, delta: [0.5, 1], adversary: ["band:width=3", spectral]}
            """);

        Assert.All(Row.Parse(run.Table("thresholds.csv")), row => Assert.Equal(("ok", "", true), (row["status"], row["comparisons"], row.Number("observed_comparisons") > 0)));
        Assert.Equal("comparisons per edge L", StudyFigures.For(run.Summary, TrialInspector.FirstGraph).ToList()[0].Panels[0].Y.Label);
        Assert.Equal(3, ReleasedFormat(StudyOf("{revision: 1, trials: 1, estimators: mle, grid: {n: 9, p: 0, L: 1, k: 1, delta: 1, adversary: band}}")));
    }

    [Fact]
    public void Naming_the_default_graph_later_computes_none_of_its_trials_again()
    {
        static string Study(string graph) => $"{{trials: 5, estimators: mle, grid: {{n: 9, p: 0.5, L: 9, k: 1, delta: 1{graph}}}}}";

        var run = InlineStudy.Of(Study("")).Run(Study(", graph: [erdos-renyi, geometric]"));

        Assert.Equal(10, run.FitsComputed);
        Assert.Equal(["geometric", "erdos-renyi"], Row.Parse(run.SummaryCsv).Select(row => row["graph"]));
    }

    [Theory]
    [InlineData("p: 0.6, graph: blocks", "Keep p at most 0.55")]
    [InlineData("p: 0.6, graph: geometrik", "Did you mean 'geometric'")]
    [InlineData("p: 0.6, graph: [geometric, {file: votes.csv}]", "a grid apart")]
    [InlineData("p: 0", "no edges")]
    [InlineData("p: 0, adversary: band, estimators: mle-er", "mle-er sees only")]
    [InlineData("p: 0, adversary: band, estimators: weighted-mle", "max-degree")]
    public void What_cannot_work_is_refused_with_its_reason(string keys, string reason) => Assert.Contains(
        reason,
        Assert.Throws<BadInputException>(() => StudyOf($"{{trials: 1, grid: {{n: 9, L: 9, k: 1, delta: 1, {keys}}}}}")).Message,
        StringComparison.Ordinal);
}
