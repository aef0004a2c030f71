using TopK.Studies.Ledger;

namespace TopK.Studies.Planning;

/// <summary>How far one question has got: a point, with one estimator.</summary>
/// <param name="Pending">What its sampling rule wants next. An adaptive one may want more after that.</param>
public readonly record struct QuestionProgress(long Done, long Pending);

/// <summary>What a run of a study would still have to do, given the results that are stored.</summary>
public sealed class RemainingWork
{
    private readonly Dictionary<SeriesKey, QuestionProgress> unfinished = [];
    private readonly HashSet<ModelSpec> toFit = [];

    /// <param name="index">Null for a run from scratch.</param>
    public RemainingWork(Study study, ResultIndex? index = null)
    {
        (Study, Lacking) = (study, study.Recording);
        if (index is null)
        {
            Points = study.Points;
            toFit.UnionWith(study.Estimators);
            return;
        }

        var results = index.Under(study.Recording);
        var lacking = new HashSet<Recording>();
        foreach (var question in study.Points.SelectMany(point => point.Estimators, (point, estimator) => new SeriesKey(point.Cell, estimator)))
        {
            Count(question, index, results, lacking);
        }

        bool IsFinished(Point point, ModelSpec estimator) => !unfinished.ContainsKey(new(point.Cell, estimator));
        var points = study.Points.Select(point => point with { Estimators = point.Estimators.RemoveAll(estimator => IsFinished(point, estimator)) });
        Points = [.. points.Where(point => !point.Estimators.IsEmpty)];
        Lacking = Recording.Of(study.Recording.Metrics.Where(metric => lacking.Any(recording => recording.Metrics.Contains(metric))));
    }

    public Study Study { get; }

    /// <summary>Each with just the estimators that have trials to compute.</summary>
    public ImmutableArray<Point> Points { get; }

    /// <summary>The metrics that some of those trials lack.</summary>
    public Recording Lacking { get; }

    /// <summary>The fits that are wanted, and stored with every metric.</summary>
    public long FitsDone { get; private set; }

    /// <summary>The fits that are wanted and stored, and lack a metric.</summary>
    public long FitsLackingMetrics { get; private set; }

    /// <summary>False where all that is left can be measured from kept estimates.</summary>
    public bool NeedsFits => toFit.Count > 0;

    public bool NeedsFitsOf(ModelSpec estimator) => toFit.Contains(estimator);

    public QuestionProgress ProgressOf(SeriesKey question) => unfinished.GetValueOrDefault(question);

    private void Count(SeriesKey question, ResultIndex index, IndexQuery results, HashSet<Recording> lacking)
    {
        var (done, pending) = (0L, 0L);
        foreach (var range in Study.Rule.TrialsFor(question, results).Ranges)
        {
            var series = question with { Cell = range.Cell };
            var missing = RangeSet.Of(range.From, range.To).Except(results[series].Done);
            done += range.To - range.From - missing.Count;
            if (missing.IsEmpty)
            {
                continue;
            }

            pending += missing.Count;
            FitsLackingMetrics += missing.Intersect(index.Fitted(series)).Count;
            lacking.Add(results.Lacking([series], missing.First.From, missing.Bounds[^1]));
            if (!missing.Except(index.Kept(series)).IsEmpty)
            {
                toFit.Add(question.Estimator);
            }
        }

        FitsDone += done;
        if (pending > 0)
        {
            unfinished[question] = new(done, pending);
        }
    }
}
