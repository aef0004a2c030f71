using System.Diagnostics;
using TopK.Algorithms.Custom;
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
    private readonly Dictionary<GraphView, int> placeOfView;
    private readonly Func<TrialResult, double>[] metrics;
    private readonly ResultWriter writer;
    private readonly OutcomeModel?[] keptOutcomes;

    private BatchRunner(Batch batch, TrialModels models, Func<ModelSpec, IEstimator> createEstimator, Compute compute)
    {
        (this.batch, this.models, this.compute) = (batch, models, compute);
        cells = [.. batch.Cells.Select(task => Cell.From(task.Cell))];
        keptOutcomes = new OutcomeModel?[cells.Length];
        estimators = [.. batch.Cells.Select(task => task.Estimators.Select(GridKeys.Estimator.Model).Select(createEstimator).ToArray())];
        views = [.. estimators.SelectMany(ofCell => ofCell).Select(estimator => estimator.View).Distinct()];
        placeOfView = views.Index().ToDictionary(view => view.Item, view => view.Index);
        metrics = [.. models.Recording.Columns.Select(metric => models.Metric(metric.Spec!))];
        writer = new(batch, models.Recording, views, (cell, series) => placeOfView[estimators[cell][series].View]);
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
    internal static BatchResult Run(Batch batch, FileCache files, Compute compute, Func<ModelSpec, IEstimator>? createEstimator = null)
    {
        using var models = new TrialModels(batch, files, compute.Cancellation);
        return new BatchRunner(batch, models, createEstimator ?? models.Estimator, compute with { Memory = TrialMemory.OfThisThread }).Run();
    }

    private BatchResult Run()
    {
        var model = models.Graph(cells[0]);
        for (var replicate = batch.From; replicate < batch.From + batch.Count; replicate++)
        {
            compute.Memory.Reuse();
            var started = Stopwatch.GetTimestamp();
            var graph = Attempt(() => new TrialGraph(model, replicate, compute));
            var prepared = Array.ConvertAll(views, view => Then(graph, drawn => Prepare(drawn, view)));
            writer.AddGraphs(graph.Value, prepared.Select(view => view.Value), Stopwatch.GetElapsedTime(started));
            TakeWarnings(cells, replicate);

            started = Stopwatch.GetTimestamp();
            for (int first = 0, size = graph.Value is null ? 1 : SideBySide.GroupSize(graph.Value); first < cells.Length; first += size)
            {
                var group = Enumerable.Range(first, Math.Min(size, cells.Length - first));
                var lanes = new SideBySide(isTopEnough: metrics.Length == 0);
                var trials = group.Select(cell => Then(graph, drawn => new Trial(drawn, OutcomesOf(model, cell), compute, lanes)));
                RunTrials(first, replicate, prepared, [.. trials]);
            }

            writer.AddFitTime(Stopwatch.GetElapsedTime(started));
        }

        return writer.Finish(models.Runtimes);
    }

    /// <summary>With many replicates a cell's model is worth keeping; with one, of a large graph, it would only take room.</summary>
    private OutcomeModel OutcomesOf(GraphModel model, int cell)
    {
        var outcomes = keptOutcomes[cell] ?? models.Outcomes(model, cells[cell]);
        var isSmall = (long)cells.Length * model.N <= 1_000_000;
        keptOutcomes[cell] = isSmall ? outcomes : null;
        return outcomes;
    }

    private PreparedView Prepare(TrialGraph graph, GraphView view)
    {
        var prepared = graph.View(view);

        // Here, so that its time and any failure are the graph's.
        _ = models.Recording.HasGraph ? prepared.Gap : 0;
        return prepared;
    }

    private void RunTrials(int firstCell, int replicate, Attempted<PreparedView>[] prepared, Attempted<Trial>[] trials)
    {
        Exception? GraphError(IEstimator estimator) => prepared[placeOfView[estimator.View]].Error;
        var fits =
            from trial in trials.Index()
            from estimator in estimators[firstCell + trial.Index]
            where trial.Item.Error is null && GraphError(estimator) is null
            select (trial.Item.Value!, estimator);
        foreach (var (trial, estimator) in fits)
        {
            trial.Lanes.Announce(trial, estimator);
        }

        TakeWarnings(cells.AsSpan(firstCell, trials.Length), replicate);
        for (var cell = firstCell; cell < firstCell + trials.Length; cell++)
        {
            foreach (var (series, estimator) in estimators[cell].Index())
            {
                compute.Cancellation.ThrowIfCancellationRequested();
                var trial = GraphError(estimator) is { } error ? new(null, error) : trials[cell - firstCell];
                var result = Then(trial, drawn => drawn.Run(estimator));
                var values = Then(result, fit => Array.ConvertAll(metrics, measure => measure(fit)));
                if (values.Error is null)
                {
                    writer.AddResult(cell, series, result.Value!, values.Value!);
                }
                else
                {
                    writer.AddFailure(cell, series, values.Error);
                }
            }

            TakeWarnings(cells.AsSpan(cell, 1), replicate);
        }
    }

    /// <summary>A warning of a step that cells share counts for each of them that has its model.</summary>
    private void TakeWarnings(ReadOnlySpan<Cell> served, int replicate)
    {
        foreach (var (model, text) in models.Warnings)
        {
            foreach (var cell in served)
            {
                if (served.Length == 1 || cell.Models.Contains(model))
                {
                    writer.AddWarning(text, new(cell, model), replicate);
                }
            }
        }

        models.Warnings.Clear();
    }

    private Attempted<TNext> Then<T, TNext>(Attempted<T> earlier, Func<T, TNext> step) =>
        earlier.Error is null ? Attempt(() => step(earlier.Value!)) : new(default, earlier.Error);

    private Attempted<T> Attempt<T>(Func<T> step)
    {
        try
        {
            return new(step(), null);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException or UnknownModelException or UnusableFileException))
        {
            // Those describe the machine and not the trial, so they are never stored.
            if (error is CustomModelException or LostCallException && models.LatestOwn is { } model)
            {
                writer.AddFailedCall(model.Identity, error);
            }

            return new(default, error);
        }
    }

    private readonly record struct Attempted<T>(T? Value, Exception? Error);
}
