using TopK.Algorithms.Models;
using TopK.Studies.Ledger;
using TopK.Studies.Sampling;

namespace TopK.Studies.Planning;

/// <summary>What the questions of one graph setting still cost, if each takes so many trials in all.</summary>
internal sealed class SettingCost(RemainingWork work, IReadOnlyList<Point> points, TrialTime time)
{
    // In the store, with its rows' overhead. A series is also in the snapshot.
    private const double BytesPerBatch = 400, BytesPerStoredCell = 55, BytesPerStoredSeries = 20, BytesPerSeries = 90;
    private const double BytesPerGraph = 2, BytesOfGraphFacts = 35;

    // Beside its scores.
    private const double BytesPerEstimate = 25;

    // Of the logarithm of the trials that like searches take.
    private const double SpreadOfSearches = 0.25;

    private readonly Study study = work.Study;

    private readonly List<QuestionProgress> questions =
    [
        .. points.SelectMany(point => point.Estimators, (point, estimator) => work.ProgressOf(work.Study.Rule.QuestionOf(new(point.Cell, estimator)))),
    ];

    /// <summary>Its status, its hits and its values.</summary>
    private double BytesPerFit => 2 + (sizeof(double) * work.Lacking.Columns.Length);

    /// <summary>Estimators see up to three views of it, which have their own facts.</summary>
    private double BytesOfAGraph => Math.Min(3, points[0].Estimators.Length) * (BytesPerGraph + (work.Lacking.HasGraph ? BytesOfGraphFacts : 0));

    private bool IsSearch => study.Rule.ChoosesCells;

    /// <summary>Each estimator of a search probes cells of its own, and over p these have graphs of their own too.</summary>
    private bool ProbesHaveOwnGraphs => study.Rule.Over is { } over && (over.Stage < TrialStage.Outcomes || study.Settings.IndependentGraphs);

    public Workload For(double trialsEach)
    {
        // Shared graphs are drawn for as long as the longest search lasts.
        var longest = IsSearch ? trialsEach * Math.Exp(SpreadOfSearches * Math.Sqrt(2 * Math.Log(questions.Count))) : trialsEach;
        var fits = questions.Sum(question => Rest(question, trialsEach));
        var sharedGraphs = questions.Max(question => Rest(question, Math.Min(longest, study.Rule.MostTrials)));
        return Of(fits / questions.Count, ProbesHaveOwnGraphs ? fits : sharedGraphs);
    }

    /// <summary>The expected cost if each question, with this chance, takes so many more trials.</summary>
    public Workload ForSome(double chance, double moreTrials)
    {
        var chanceOfAny = 1 - Math.Pow(1 - chance, questions.Count);
        return Of(chance * moreTrials, moreTrials * (ProbesHaveOwnGraphs ? chance * questions.Count : chanceOfAny)) with { Series = 0 };
    }

    private static double Rest(QuestionProgress question, double inAll) => Math.Max(inAll - question.Done, question.Pending);

    private Workload Of(double trialsEach, double graphs)
    {
        var fits = trialsEach * questions.Count;
        var trials = IsSearch ? fits : trialsEach * points.Count;
        var seconds = (graphs * time.PerGraph) + (fits * time.PerFit);
        var (steps, stages) = StepsAndStages(trialsEach);

        // Batches start small, and grow until their time or their size stops them.
        var estimators = IsSearch ? 1 : (double)questions.Count / points.Count;
        var groups = Math.Ceiling(questions.Count / Math.Max(estimators, Limits.UsualSeriesOfABatch));
        var wholeBatches = Math.Max(seconds, fits / Limits.FitsOfABatch);
        var startingBatches = 1 + Math.Log(Math.Max(1, trialsEach), 8);
        var batchesOfASeries = Math.Min(trialsEach, Math.Max(steps, wholeBatches / groups) + (startingBatches / groups));
        var batches = batchesOfASeries * (ProbesHaveOwnGraphs ? questions.Count : groups);

        var storedSeries = batchesOfASeries * questions.Count;
        var series = questions.Count * Math.Min(steps, study.Rule.CellsPerQuestion);
        var estimateBytes = work.Lacking.KeepsEstimates ? EstimateBytes(fits, trials, batchesOfASeries) : 0;
        var bytes = (fits * BytesPerFit) + (graphs * (ProbesHaveOwnGraphs ? 1 : groups) * BytesOfAGraph) + (batches * BytesPerBatch)
            + (storedSeries * (BytesPerStoredSeries + (BytesPerStoredCell / estimators))) + (series * BytesPerSeries) + estimateBytes;
        return new()
        {
            Trials = trials,
            Fits = fits,
            Graphs = graphs,
            Seconds = seconds,
            WaitingSeconds = stages * (time.PerGraph + time.PerFit),
            Batches = batches,
            StoredSeries = storedSeries,
            Series = series,
            StoredBytes = bytes,
            EstimateBytes = estimateBytes,
        };
    }

    /// <summary>A step is a range of replicates that the rule asks for. A stage is the steps that it asks for at once.</summary>
    private (double Steps, double Stages) StepsAndStages(double trialsEach)
    {
        if (!study.Rule.IsAdaptive)
        {
            return (1, 1);
        }

        var firstRung = IsSearch ? 1 : study.Definition.Trials!.Min;
        var steps = Math.Max(1, Ladder.Rungs.Count(rung => rung >= firstRung && rung <= trialsEach));
        return (steps, IsSearch ? Search.StagesOf(steps) : steps);
    }

    /// <summary>True scores are kept too: for each trial where they are drawn, and otherwise once in each batch of a cell.</summary>
    private double EstimateBytes(double fits, double trials, double batchesByTime)
    {
        var scoreBytes = (double)sizeof(double) * points[0].Cell.N;
        var fitBytes = fits * (scoreBytes + BytesPerEstimate);
        var drawnShare = points.Average(point => DrawsItsScores(point.Cell) ? 1.0 : 0);
        var batches = Math.Max(batchesByTime, 2 * fitBytes / Limits.EstimateBytesOfABatch);
        var fixedTruths = Math.Min(trials, batches * points.Count);
        return fitBytes + scoreBytes * (drawnShare * trials + (1 - drawnShare) * fixedTruths);
    }

    /// <summary>A user's profile may.</summary>
    private static bool DrawsItsScores(Cell cell) => Catalog.Scores.BuiltIn(cell.Model(GridKeys.Scores))?.IsRandom ?? true;
}
