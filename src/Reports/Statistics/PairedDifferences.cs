using System.Runtime.CompilerServices;
using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>Collects the differences between the estimators of each trial, for one part of a study.</summary>
internal sealed class PairedDifferences(int seriesCount, Measures measures)
{
    private readonly int width = PairedCell.Shares + measures.All.Length;

    // For each series, its pair with the series so many places before it.
    private readonly Pair?[]?[] pairsOf = new Pair?[]?[seriesCount];
    private readonly List<Pair> inOrderOfFirstTrial = [];

    // The present trial's series so far, and a row of values for each.
    private readonly List<Series> trial = [];
    private readonly double[] values = new double[measures.Study.Estimators.Length * (PairedCell.Shares + measures.All.Length)];
    private int replicate;

    /// <summary>The results of one trial must come one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in TrialRow row)
    {
        if (trial.Count > 0 && (replicate != row.Replicate || trial[0].Cell != row.Series.Cell))
        {
            trial.Clear();
        }

        if (row.Status == TrialStatus.Failed)
        {
            return;
        }

        var own = values.AsSpan(trial.Count * width, width);
        (own[0], own[1], replicate) = (row.Accuracy, row.Exact, row.Replicate);
        for (var index = PairedCell.Shares; index < width; index++)
        {
            own[index] = row.ValueOf(index - PairedCell.Shares);
        }

        for (var earlier = 0; earlier < trial.Count; earlier++)
        {
            var metrics = PairOf(row.Series, trial[earlier]).Metrics;
            for (var index = 0; index < width; index++)
            {
                metrics[index].Add(own[index] - values[earlier * width + index]);
            }
        }

        trial.Add(row.Series);
    }

    public PairedCell[] Results() =>
    [
        .. inOrderOfFirstTrial.OrderBy(pair => pair.Later.Cell, Cell.Order).Select(pair =>
            new PairedCell(pair.Later.Cell, pair.Later.Estimator, pair.Earlier.Estimator, Array.ConvertAll(pair.Metrics, metric => metric.Result))),
    ];

    private Pair PairOf(Series later, Series earlier)
    {
        ref var pairs = ref pairsOf[later.Index];
        var distance = later.Index - earlier.Index;
        if (pairs is null || pairs.Length < distance)
        {
            Array.Resize(ref pairs, distance);
        }

        if (pairs[distance - 1] is null)
        {
            inOrderOfFirstTrial.Add(pairs[distance - 1] = new(later, earlier, [.. Enumerable.Range(0, width).Select(_ => new Differences())]));
        }

        return pairs[distance - 1]!;
    }

    private sealed record Pair(Series Later, Series Earlier, Differences[] Metrics);
}
