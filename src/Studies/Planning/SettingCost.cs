using TopK.Algorithms.Models;

namespace TopK.Studies.Planning;

/// <summary>What the questions of one graph setting still cost, if each takes so many trials in all.</summary>
internal sealed class SettingCost(RemainingWork work, IReadOnlyList<Point> points, TrialTime time)
{
    private const double BytesPerFit = 20, BytesPerGraph = 100, BytesPerStoredSeries = 60;

    // Beside its scores.
    private const double BytesPerEstimate = 25;

    // Of the logarithm of the trials that like searches take.
    private const double SpreadOfSearches = 0.25;

    private readonly Study study = work.Study;

    private readonly List<QuestionProgress> questions =
    [
        .. points.SelectMany(point => point.Estimators, (point, estimator) => work.ProgressOf(work.Study.Rule.QuestionOf(new(point.Cell, estimator)))),
    ];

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
        return Of(chance * moreTrials, moreTrials * (ProbesHaveOwnGraphs ? chance * questions.Count : chanceOfAny));
    }

    private static double Rest(QuestionProgress question, double inAll) => Math.Max(inAll - question.Done, question.Pending);

    private Workload Of(double trialsEach, double graphs)
    {
        var fits = trialsEach * questions.Count;
        var trials = IsSearch ? fits : trialsEach * points.Count;
        var seconds = graphs * time.PerGraph + fits * time.PerFit;
        var batches = Math.Min(Math.Max(seconds, 1), trialsEach);
        var estimateBytes = work.Lacking.KeepsEstimates ? EstimateBytes(fits, trials, batches) : 0;
        var bytes = graphs * BytesPerGraph + fits * BytesPerFit + batches * questions.Count * BytesPerStoredSeries + estimateBytes;
        return new(trials, graphs, seconds, bytes, estimateBytes);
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
