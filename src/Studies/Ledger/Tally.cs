namespace TopK.Studies.Ledger;

/// <summary>What is stored of one series, in a size that does not follow the number of its trials.</summary>
public sealed class Tally(RangeSet done, RangeSet failed, List<int> successes)
{
    public Tally() : this(new(), new(), [])
    {
    }

    /// <summary>The replicates with a stored result, failed ones included.</summary>
    public RangeSet Done => done;

    public RangeSet Failed => failed;

    /// <summary>Replicates that have no result, and are not tried again until the next run.</summary>
    public RangeSet SetAside { get; set; } = new();

    public IReadOnlyList<int> SuccessesByStep => successes;

    /// <summary>The exact recoveries, and the trials that did not fail, between two rungs of the ladder.</summary>
    public (int Successes, int Trials) Between(int from, int to) =>
        (successes.Take(Ladder.Step(from)..Ladder.Step(to)).Sum(), to - from - RangeSet.Of(from, to).Intersect(failed).Count);

    /// <summary>Counts the replicates that are new; the first result of a trial is the one that stands.</summary>
    public void Record(int from, SeriesResults results, int k, Action<int> onNewFailure)
    {
        var to = from + results.Status.Count;
        foreach (var (start, end) in RangeSet.Of(from, to).Except(done).Ranges)
        {
            for (var replicate = start; replicate < end; replicate++)
            {
                if (results.Status[replicate - from] == TrialStatus.Failed)
                {
                    failed.Add(replicate, replicate + 1);
                    onNewFailure(replicate);
                }
                else if (results.Hits[replicate - from] == k)
                {
                    CountSuccess(Ladder.Step(replicate));
                }
            }
        }

        done.Add(from, to);
        SetAside.Remove(from, to);
    }

    private void CountSuccess(int step)
    {
        while (successes.Count <= step)
        {
            successes.Add(0);
        }

        successes[step]++;
    }
}
