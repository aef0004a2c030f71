using System.Diagnostics;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;
using TopK.WorkerNode.Code;

namespace TopK.WorkerNode;

/// <summary>Computes a batch. A trial that throws is recorded with its cause, and the rest go on.</summary>
public sealed class BatchRunner
{
    private readonly Batch batch;
    private readonly TrialModels models;
    private readonly Compute compute;
    private readonly Cell[] cells;
    private readonly IEstimator[][] estimators;
    private readonly GraphView[] views;
    private readonly ResultWriter writer;

    private BatchRunner(Batch batch, TrialModels models, Func<string, IEstimator> createEstimator, Compute compute)
    {
        (this.batch, this.models, this.compute) = (batch, models, compute);
        cells = [.. batch.Cells.Select(task => Cell.From(task.Cell))];
        estimators = [.. batch.Cells.Select(task => task.Estimators.Select(createEstimator).ToArray())];
        views = [.. estimators.SelectMany(ofCell => ofCell).Select(estimator => estimator.View).Distinct()];
        writer = new(batch, views, (cell, series) => Array.IndexOf(views, estimators[cell][series].View));
    }

    public static BatchResult Run(Batch batch, FileCache files, int threads, CancellationToken cancellation)
    {
        try
        {
            return ThreadTeam.Run(threads, compute => Run(batch, files, compute), cancellation);
        }
        catch (UnknownModelException unknown)
        {
            throw new TopKException(unknown.Message, unknown);
        }
    }

    /// <param name="createEstimator">Lets a test put in its own.</param>
    internal static BatchResult Run(Batch batch, FileCache files, Compute compute, Func<string, IEstimator>? createEstimator = null)
    {
        using var models = new TrialModels(batch, files, compute.Cancellation);
        return new BatchRunner(batch, models, createEstimator ?? models.Estimator, compute).Run();
    }

    private BatchResult Run()
    {
        var model = models.Graph(cells[0]);

        // With many replicates the cells' models are worth keeping; with one, of a large graph, they would only take room.
        var outcomes = new OutcomeModel?[cells.Length];
        var keepOutcomes = (long)cells.Length * model.N <= 1_000_000;
        for (var replicate = batch.From; replicate < batch.From + batch.Count; replicate++)
        {
            var started = Stopwatch.GetTimestamp();
            var graph = Attempt(() => new TrialGraph(model, replicate, compute));
            var prepared = Array.ConvertAll(views, view => graph.Then(drawn => drawn.View(view)));
            writer.AddGraphs(graph.Value, prepared.Select(view => view.Value), Stopwatch.GetElapsedTime(started));

            started = Stopwatch.GetTimestamp();
            for (int first = 0, size = graph.Value is null ? 1 : SideBySide.GroupSize(graph.Value); first < cells.Length; first += size)
            {
                RunTrials(first, prepared, [.. Enumerable.Range(first, Math.Min(size, cells.Length - first)).Select(cell => graph.Then(drawn =>
                {
                    var outcome = outcomes[cell] ?? models.Outcomes(model, cells[cell]);
                    outcomes[cell] = keepOutcomes ? outcome : null;
                    return new Trial(drawn, outcome, compute);
                }))]);
            }

            writer.AddFitTime(Stopwatch.GetElapsedTime(started));
        }

        writer.Result.Runtimes.AddRange(models.Runtimes);
        return writer.Result;
    }

    private void RunTrials(int firstCell, Attempted<PreparedView>[] prepared, Attempted<Trial>[] trials)
    {
        var isSound = Array.TrueForAll(prepared, view => view.Error is null) && Array.TrueForAll(trials, trial => trial.Error is null);
        if (isSound && (trials.Length > 1 || estimators[firstCell].Length > 1))
        {
            var fits = trials.Index().SelectMany(trial => estimators[firstCell + trial.Index], (trial, estimator) => (trial.Item.Value!, estimator));

            // A failure here comes again in the trial that caused it, and is recorded there.
            Attempt(() =>
            {
                SideBySide.Prepare([.. fits]);
                return true;
            });
        }

        for (var i = 0; i < trials.Length; i++)
        {
            RunTrial(firstCell + i, prepared, trials[i]);
        }
    }

    private void RunTrial(int cell, Attempted<PreparedView>[] prepared, Attempted<Trial> trial)
    {
        for (var series = 0; series < estimators[cell].Length; series++)
        {
            compute.Cancellation.ThrowIfCancellationRequested();
            var estimator = estimators[cell][series];
            var score = prepared[Array.IndexOf(views, estimator.View)].Error is { } graphError
                ? new(default, graphError)
                : trial.Then(drawn => drawn.Score(drawn.Fit(estimator)));
            if (score.Error is null)
            {
                writer.AddScore(cell, series, score.Value);
            }
            else
            {
                writer.AddFailure(cell, series, score.Error);
            }
        }
    }

    private static Attempted<T> Attempt<T>(Func<T> step)
    {
        try
        {
            return new(step(), null);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException or UnknownModelException or UnusableFileException))
        {
            // Those describe the machine and not the trial, so they are never stored.
            return new(default, error);
        }
    }

    private readonly record struct Attempted<T>(T? Value, Exception? Error)
    {
        public Attempted<TNext> Then<TNext>(Func<T, TNext> step)
        {
            var value = Value;
            return Error is null ? Attempt(() => step(value!)) : new(default, Error);
        }
    }
}
