using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;
using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>One reweighting and one fit on one core, beside NumPy. Times start from a bare edge list.</summary>
internal static class SolverSuite
{
    public static void Run(Workbench bench)
    {
        Header("n = 200, two-cliques, one core", "topk", "Rounds", "Certified ratio", "NumPy", "Against NumPy");
        foreach (var p in new[] { 0.25m, 0.05m })
        {
            var baseline = (double)bench.Peer("baseline.py", "reweight", "200", p.Text())["seconds"]!;
            foreach (var (schedule, graphs) in new[] { (Schedule.Paper, 5), (Schedule.Certified, 100) })
            {
                var model = Model(p);
                var runs = Enumerable.Range(0, graphs + 1).Select(replicate => new TrialGraph(model, replicate, Compute.Serial).Full)
                    .Select(graph => Clock(() => Reweighter.Reweight(graph, model.Cap, new() { Schedule = schedule, Threads = 1 }))).ToList()[1..];
                var seconds = runs.Average(run => run.Seconds);
                var name = $"`{schedule.ToString().ToLowerInvariant()}`, p = {p.Text()}, mean of {graphs} graphs";
                Row($"{name} | {1000 * seconds:F1} ms | {runs.Average(run => run.Result.Rounds):0.#} | ≥ {runs.Min(run => run.Result.Ratio):F3} | {baseline:F1} s | {baseline / seconds:F0}×");
            }
        }

        var (numpy, own) = ((double)bench.Peer("baseline.py", "fit")["seconds"]!, FitSeconds());
        Row($"weighted MLE, p = 0.25, median of 2,000 | {1000 * own:F2} ms | | | {1000 * numpy:F1} ms | {numpy / own:F0}×");
    }

    private static GraphModel Model(decimal p) => new(StreamKey.Of(1), 200, p, "two-cliques", new());

    /// <summary>The baseline's problem. The time includes building the rows and checking that the MLE exists.</summary>
    private static double FitSeconds()
    {
        var graph = new TrialGraph(Model(0.25m), 0, Compute.Serial).Full;
        var shares = new OutcomeModel(Model(0.25m), 10, 0.3m, 10, "two-level").DrawShares(graph, 0);
        var random = StreamKey.Of(1).Open();
        var weights = Array.ConvertAll(shares, _ => 0.5 + random.NextUniform() / 2);
        var runs = Enumerable.Range(0, 2000).Select(_ => Clock(() => BradleyTerry.Fit(WeightedGraph.Own(new(200, graph.First, graph.Second), weights), shares)!));
        return Median(runs, run => run.Seconds).Seconds;
    }
}
