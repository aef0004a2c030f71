using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>Counts failed trials by cause, with the first of each.</summary>
internal sealed class Failures
{
    private const int MostCauses = 50;

    private readonly Dictionary<string, (Problem Problem, (Cell, int)? Last)> causes = [];

    public IEnumerable<Problem> Problems => causes.Values.Select(cause => cause.Problem);

    /// <summary>Estimators that fail alike on one trial count once.</summary>
    public void Add(in TrialRow row)
    {
        var trial = (row.Series.Cell, row.Replicate);
        var (problem, last) = Entry(row.Cause, trial.Cell.ToData(), row.Replicate);
        problem.Count += last == trial ? 0 : 1;
        causes[problem.Cause] = (problem, trial);
    }

    public void Add(Failures later)
    {
        foreach (var problem in later.Problems)
        {
            Entry(problem.Cause, problem.Cell, problem.Replicate).Problem.Count += problem.Count;
        }
    }

    private (Problem Problem, (Cell, int)? Last) Entry(string cause, CellData cell, int replicate)
    {
        cause = causes.Count < MostCauses || causes.ContainsKey(cause) ? cause : "other causes";
        causes.TryAdd(cause, (new() { Cause = cause, Cell = cell, Replicate = replicate }, null));
        return causes[cause];
    }
}
