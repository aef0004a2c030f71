using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>Counts failed trials by cause, with the first of each.</summary>
internal sealed class Failures
{
    private readonly ProblemList<Entry> entries = new();

    public IEnumerable<Problem> Problems => entries.All.Select(entry => entry.Problem);

    /// <summary>Estimators that fail alike on one trial count once.</summary>
    public void Add(in TrialRow row)
    {
        var (cell, replicate) = (row.Series.Cell, row.Replicate);
        var entry = entries.For(row.Cause, cause => new(new() { Cause = cause, Cell = cell.ToData(), Replicate = replicate }));
        entry.Problem.Count += entry.LastTrial == (cell, replicate) ? 0 : 1;
        entry.LastTrial = (cell, replicate);
    }

    public void Add(Failures later)
    {
        foreach (var problem in later.Problems)
        {
            entries.For(problem.Cause, cause => new(new(problem) { Cause = cause, Count = 0 })).Problem.Count += problem.Count;
        }
    }

    private sealed class Entry(Problem problem)
    {
        public Problem Problem => problem;

        public (Cell, int)? LastTrial { get; set; }
    }
}
