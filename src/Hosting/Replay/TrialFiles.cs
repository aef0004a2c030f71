using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using TopK.Reports;
using TopK.Reports.Tables;
using TopK.WorkerNode;

namespace TopK.Hosting.Replay;

/// <summary>Writes out what happened inside one trial.</summary>
internal static class TrialFiles
{
    /// <param name="estimators">Those that do not fail on it.</param>
    public static void Write(string folder, Basis basis, Cell cell, int replicate, IReadOnlyList<string> estimators, Compute compute)
    {
        var model = TrialModels.Graph(basis, cell);
        var (graph, outcomes) = (new TrialGraph(model, replicate, compute), TrialModels.Outcomes(model, cell));
        var trial = new Trial(graph, outcomes, compute);
        var weighted = estimators.Any(name => Catalog.Estimators.Create(name).View == GraphView.Reweighted) ? graph.View(GraphView.Reweighted).Weighted : null;
        var edges = new Columns<int>("R")
            .Whole("a", edge => graph.Full.First[edge])
            .Whole("b", edge => graph.Full.Second[edge])
            .Whole("wins_a", edge => Math.Round(trial.Shares[edge] * cell.L))
            .Whole("wins_b", edge => cell.L - Math.Round(trial.Shares[edge] * cell.L))
            .Real("weight", edge => weighted?.Weights[edge] ?? double.NaN)
            .Whole("added", edge => edge < graph.Original.EdgeCount ? 0 : 1);
        OutputFile.Write(Path.Combine(folder, "edges.csv"), stream => Csv.Write(stream, edges, Enumerable.Range(0, graph.Full.EdgeCount)));

        var scores = new Columns<int>("R").Whole("item", item => item).Real("truth", item => outcomes.Truth[item]);
        foreach (var name in estimators)
        {
            var estimate = trial.Fit(Catalog.Estimators.Create(name));
            scores.Real(name, item => estimate.Scores[item]);
        }

        OutputFile.Write(Path.Combine(folder, "scores.csv"), stream => Csv.Write(stream, scores, Enumerable.Range(0, cell.N)));
    }
}
