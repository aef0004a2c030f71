using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>Collects the differences between the estimators of each trial, for one part of a study.</summary>
internal sealed class PairedDifferences(int seriesCount)
{
    // For each series, its pair with the series so many places before it.
    private readonly Pair?[]?[] pairsOf = new Pair?[]?[seriesCount];
    private readonly List<Pair> inOrderOfFirstTrial = [];
    private readonly List<Scores> trial = [];

    /// <summary>The results of one trial must come one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in TrialRow row)
    {
        if (trial.Count > 0 && (trial[0].Replicate != row.Replicate || trial[0].Series.Cell != row.Series.Cell))
        {
            trial.Clear();
        }

        if (row.Status == TrialStatus.Failed)
        {
            return;
        }

        var own = new Scores(row.Series, row.Replicate, row.Accuracy, row.Exact, row.Linf, row.L2);
        foreach (ref readonly var other in CollectionsMarshal.AsSpan(trial))
        {
            var pair = PairOf(own.Series, other.Series);
            pair.Accuracy.Add(own.Accuracy - other.Accuracy);
            pair.Exact.Add(own.Exact - other.Exact);
            pair.Linf.Add(own.Linf - other.Linf);
            pair.L2.Add(own.L2 - other.L2);
        }

        trial.Add(own);
    }

    public PairedCell[] Results() =>
    [
        .. inOrderOfFirstTrial.OrderBy(pair => pair.Later.Cell, Cell.Order).Select(pair => new PairedCell(
            pair.Later.Cell, pair.Later.Estimator, pair.Earlier.Estimator, pair.Accuracy.Result, pair.Exact.Result, pair.Linf.Result, pair.L2.Result)),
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
            inOrderOfFirstTrial.Add(pairs[distance - 1] = new(later, earlier));
        }

        return pairs[distance - 1]!;
    }

    private readonly record struct Scores(Series Series, int Replicate, double Accuracy, double Exact, double Linf, double L2);

    private sealed record Pair(Series Later, Series Earlier)
    {
        public Differences Accuracy { get; } = new();

        public Differences Exact { get; } = new();

        public Differences Linf { get; } = new();

        public Differences L2 { get; } = new();
    }
}
