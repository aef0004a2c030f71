using System.Diagnostics;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Metrics;

/// <summary>
/// Times a fit by making it again, alone and on one thread. The first one shared passes and solvers with other estimators,
/// and may have waited for a compiler, so its time is nobody's own.
/// </summary>
internal static class Timing
{
    public static double OfFit(TrialResult result)
    {
        var (trial, known) = (result.Trial.Alone(), result.Weighted);
        var view = new PreparedView(known.Edges, trial.Compute) { Disguise = known.Disguise };
        var started = Stopwatch.GetTimestamp();
        trial.Fit(result.Estimator, view);
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>Each fit is charged all of it, though the cells of one graph share their weights.</summary>
    public static double WithReweighting(TrialResult result) => result.Seconds + result.Trial.Observed.SecondsToReweight(result.View);
}
