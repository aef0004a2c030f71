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
    private const int Turns = 3;

    /// <summary>The two sides take turns, and each keeps its best, because a shared machine's speed drifts by tens of percent.</summary>
    public static void Run(Workbench bench)
    {
        Header("n = 200, two-cliques, one core", "topk", "Rounds", "Certified ratio", "NumPy", "Against NumPy");
        foreach (var p in new[] { 0.25m, 0.05m })
        {
            var turns = Enumerable.Range(0, Turns)
                .Select(_ => (NumPy: bench.BaselineSeconds("reweight", "200", p.Text()), Own: new[] { Reweight(p, Schedule.Paper, graphs: 3), Reweight(p, Schedule.Certified, graphs: 100) })).ToList();
            var baseline = turns.Min(turn => turn.NumPy);
            foreach (var (name, seconds, rounds, ratio) in turns.SelectMany(turn => turn.Own).GroupBy(own => own.Name, (_, runs) => runs.MinBy(run => run.Seconds)))
            {
                Row($"{name} | {1000 * seconds:F1} ms | {rounds:0.#} | ≥ {ratio:F3} | {baseline:F1} s | {baseline / seconds:F1}×");
            }
        }

        var fits = Enumerable.Range(0, Turns).Select(_ => (NumPy: bench.BaselineSeconds("fit"), Own: FitSeconds())).ToList();
        var (numpy, own) = (fits.Min(fit => fit.NumPy), fits.Min(fit => fit.Own));
        Row($"weighted MLE, p = 0.25, median of 2,000 | {1000 * own:F2} ms | | | {1000 * numpy:F1} ms | {numpy / own:F1}×");
    }

    private static (string Name, double Seconds, double Rounds, double Ratio) Reweight(decimal p, Schedule schedule, int graphs)
    {
        var model = Model(p);
        var runs = Enumerable.Range(0, graphs).Select(replicate => new TrialGraph(model, replicate, Compute.Serial).Full)
            .Select(graph => Clock(() => Reweighter.Reweight(graph, model.Cap, new() { Schedule = schedule, Threads = 1 }))).ToList();
        return ($"`{schedule.ToString().ToLowerInvariant()}`, p = {p.Text()}, mean of {graphs} graphs",
            runs.Average(run => run.Seconds), runs.Average(run => run.Result.Rounds), runs.Min(run => run.Result.Ratio));
    }

    private static GraphModel Model(decimal p) => new(StreamKey.Of(1), 200, p, "two-cliques", new());

    /// <summary>The baseline's problem. The time includes building the rows and checking that the MLE exists.</summary>
    private static double FitSeconds()
    {
        var trial = new Trial(new(Model(0.25m), 0, Compute.Serial), new(Model(0.25m), new(10, 0.3m, 10, "two-level")), Compute.Serial);
        var (graph, shares) = (trial.Graph.Full, trial.Shares);
        var random = StreamKey.Of(1).Open();
        var weights = shares.Select(_ => 0.5 + random.NextUniform() / 2).ToArray();
        var runs = Enumerable.Range(0, 2000).Select(_ => Clock(() => BradleyTerry.Fit(WeightedGraph.Own(new(200, graph.First, graph.Second), weights), shares)!));
        return Median(runs, run => run.Seconds).Seconds;
    }
}
