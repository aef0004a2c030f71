namespace TopK.Studies.Ledger;

/// <summary>Trials that were set aside, or that gave warnings, as ranges for each cause.</summary>
public sealed class TrialsByCause
{
    private readonly ProblemList<Group> groups = new();

    public bool IsEmpty => groups.IsEmpty;

    public IEnumerable<LostTrials> All =>
        from causes in groups.All
        from series in causes.Replicates
        select new LostTrials(causes.Cause, series.Key, series.Value);

    /// <summary>Of trials that were set aside: those that still have no result, each under one cause.</summary>
    public List<Problem> ByCause(Tallies tallies)
    {
        var problems = new Dictionary<string, Problem>();
        var counted = new Dictionary<Cell, RangeSet>();
        foreach (var (cause, series, replicates) in All)
        {
            var missing = replicates.Except(tallies[series].Done).Except(counted.GetValueOrDefault(series.Cell));
            if (missing.IsEmpty)
            {
                continue;
            }

            if (!problems.TryGetValue(cause, out var problem))
            {
                problems[cause] = problem = new() { Cause = $"set aside: {cause}", Cell = series.Cell.ToData(), Replicate = missing.First.From };
            }

            counted[series.Cell] = counted.GetValueOrDefault(series.Cell).Union(missing);
            problem.Count += missing.Count;
        }

        return [.. problems.Values];
    }

    public void Add(LostTrials trials)
    {
        var replicates = groups.For(trials.Cause, cause => new(cause, [])).Replicates;
        replicates[trials.Series] = replicates.GetValueOrDefault(trials.Series).Union(trials.Replicates);
    }

    public IEnumerable<SetAside> ToData() => groups.All.Select(group => new SetAside
    {
        Cause = group.Cause,
        Spans = { group.Replicates.Select(series => new SeriesTrials(series.Key, series.Value).ToSpan()) },
    });

    private sealed record Group(string Cause, Dictionary<SeriesKey, RangeSet> Replicates);
}
