using System.Runtime.CompilerServices;

namespace TopK.Reports.Trials;

/// <summary>Makes the rows of one series. The index says which trials stand, and this finds their values among the stored results.</summary>
internal readonly struct RowPicker(Series series, IndexQuery results)
{
    private readonly SeriesState state = results[series.Key];

    /// <param name="stored">The series' results that cover the replicate, in the order of the journal.</param>
    /// <returns>False if the trial has no result that stands.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPick(int replicate, ReadOnlySpan<StoredSeries> stored, out TrialRow row)
    {
        if (state.Succeeded.Contains(replicate))
        {
            row = stored.Length == 1 ? new(series, replicate, stored[0]) : Join(replicate, stored);
            return true;
        }

        foreach (var candidate in stored)
        {
            if (state.Failed.Contains(replicate) && results.CountsFailure(candidate.Results, replicate))
            {
                row = new(series, replicate, candidate);
                return true;
            }
        }

        row = default;
        return false;
    }

    /// <summary>Each metric comes from the first success that has it.</summary>
    private TrialRow Join(int replicate, ReadOnlySpan<StoredSeries> stored)
    {
        var successes = Array.FindAll(stored.ToArray(), candidate => candidate.Results.HasSucceeded(replicate));
        return new(series, replicate, successes[0], successes[1..]);
    }
}
