using TopK.Algorithms.Trials;
using TopK.Studies.Keys;
using TopK.Studies.Sampling;

namespace TopK.WorkerNode.Estimates;

public readonly record struct Workload(double Trials, double Graphs, double Seconds, double StoredBytes)
{
    public static Workload operator +(Workload a, Workload b) =>
        new(a.Trials + b.Trials, a.Graphs + b.Graphs, a.Seconds + b.Seconds, a.StoredBytes + b.StoredBytes);
}

/// <summary>What a study will cost from scratch, if its sampling rule stops early and if it stops late.</summary>
public sealed record StudyEstimate(Workload Least, Workload Most, long TrialBytes)
{
    private const int MostTimedSettings = 80;
    private const double BytesPerFit = 20, BytesPerGraph = 100, BytesPerStoredSeries = 60;

    /// <param name="time">Times the points of one graph setting.</param>
    public static StudyEstimate Measure(Study study, Func<IReadOnlyList<Point>, TrialTime> time)
    {
        var settings = study.Points.Select(point => point with { Cell = Typical(point.Cell, study.Rule) })
            .GroupBy(point => GraphSetting.Of(point.Cell, study.FixedSettings)).ToList();
        var every = (settings.Count + MostTimedSettings - 1) / MostTimedSettings;
        var (least, most) = study.Rule.ExpectedTrials;
        var estimate = new StudyEstimate(default, default, settings.Max(setting => TrialSizer.PeakBytes(setting.Key.Shared)));
        var probesHaveOwnGraphs = study.Rule is SearchRule search && (search.Over.Stage < TrialStage.Outcomes || study.FixedSettings.IndependentGraphs);
        TrialTime timed = default;

        // Adversaries differ in how much there is to reweight, so an untimed setting is scaled from the next larger one of its own kind.
        var kinds = settings.GroupBy(setting => setting.Key.Shared.Adversary.Split(':')[0]);
        foreach (var (index, setting) in kinds.SelectMany(kind => kind.OrderByDescending(setting => Size(setting.Key)).Index()))
        {
            timed = index % every == 0 ? time([.. setting]) : timed;
            var scale = Size(setting.Key) / timed.Size;
            var fits = setting.Sum(point => point.Estimators.Length);

            // Each estimator of a search probes cells of its own, and over p these have graphs of their own too.
            var trials = study.Rule is SearchRule ? fits : setting.Count();
            var graphs = probesHaveOwnGraphs ? fits : 1;
            var seconds = scale * (graphs * timed.PerGraph + fits * timed.PerFit);
            Workload For(double count) => new(
                count * trials, count * graphs, count * seconds,
                count * (graphs * BytesPerGraph + fits * BytesPerFit) + Math.Clamp(count * seconds, 1, count) * fits * BytesPerStoredSeries);
            estimate = estimate with { Least = estimate.Least + For(least), Most = estimate.Most + For(most) };
        }

        return estimate;
    }

    /// <summary>What the time of a trial is taken to be proportional to.</summary>
    public static double Size(GraphSetting setting) =>
        GraphModel.ExpectedEdges(setting.Shared.N, setting.Shared.P, setting.Shared[GridKeys.Adversary].Identity) + 10.0 * setting.Shared.N;

    /// <summary>A search is timed at the geometric middle of its range.</summary>
    internal static Cell Typical(Cell cell, ISamplingRule rule) =>
        rule is SearchRule search ? cell.With(search.Over, Decimals.Round(Math.Sqrt((double)search.From * (double)search.To), 3)) : cell;
}
