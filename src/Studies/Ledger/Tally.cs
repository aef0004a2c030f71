namespace TopK.Studies.Ledger;

/// <summary>What is stored of one series, in a size that does not follow the number of its trials.</summary>
public sealed class Tally
{
    // Between each two rungs of the ladder, from the first that has any.
    private int[] successes = [];
    private int firstStep;

    internal Tally()
    {
    }

    internal Tally(TallyData data)
    {
        (Done, Failed) = (new([.. data.Done]), new([.. data.Failed]));
        int[] byStep = [.. data.Successes];
        firstStep = Math.Max(0, byStep.AsSpan().IndexOfAnyExcept(0));
        successes = byStep[firstStep..];
    }

    /// <summary>The replicates with a stored result, failed ones included.</summary>
    public RangeSet Done { get; private set; }

    public RangeSet Failed { get; private set; }

    /// <summary>Replicates that have no result, and are not tried again until the next run.</summary>
    public RangeSet SetAside { get; internal set; }

    internal static Tally Empty { get; } = new();

    /// <summary>The exact recoveries, and the trials that did not fail, between two rungs of the ladder.</summary>
    public (int Successes, int Trials) Between(int from, int to)
    {
        var (sum, end) = (0, Math.Min(Ladder.Step(to) - firstStep, successes.Length));
        for (var i = Math.Max(0, Ladder.Step(from) - firstStep); i < end; i++)
        {
            sum += successes[i];
        }

        return (sum, to - from - Failed.Within(from, to).Count);
    }

    internal TallyData ToData(CellData cell, string estimator) => new()
    {
        Cell = cell,
        Estimator = estimator,
        Done = { Done.Bounds.ToArray() },
        Failed = { Failed.Bounds.ToArray() },
        Successes = { Enumerable.Repeat(0, firstStep), successes },
    };

    /// <summary>Counts the replicates that are new; the first result of a trial is the one that stands. Returns those of them that failed.</summary>
    internal RangeSet Record<T>(int from, in T results, int k) where T : struct, ITrialOutcomes
    {
        var batch = RangeSet.Of(from, from + results.Count);
        var fresh = batch.Except(Done).Bounds;
        RangeSetBuilder failed = default, withoutResult = default;
        for (var i = 0; i < fresh.Length; i += 2)
        {
            for (var replicate = fresh[i]; replicate < fresh[i + 1]; replicate++)
            {
                if (results.StatusOf(replicate - from) == TrialStatus.Failed)
                {
                    failed.Add(replicate);
                }
                else if (results.StatusOf(replicate - from) == TrialStatus.SetAside)
                {
                    withoutResult.Add(replicate);
                }
                else if (results.HitsOf(replicate - from) == k)
                {
                    CountSuccess(Ladder.Step(replicate));
                }
            }
        }

        var (stored, failures) = (batch.Except(withoutResult.ToSet()), failed.ToSet());
        (Done, Failed, SetAside) = (Done.Union(stored), Failed.Union(failures), SetAside.Except(stored));
        return failures;
    }

    internal void ForgetFailed() => (Done, Failed) = (Done.Except(Failed), default);

    private void CountSuccess(int step)
    {
        if (successes.Length == 0)
        {
            (firstStep, successes) = (step, [0]);
        }
        else if (step < firstStep)
        {
            (firstStep, successes) = (step, [.. new int[firstStep - step], .. successes]);
        }
        else if (step - firstStep >= successes.Length)
        {
            Array.Resize(ref successes, step - firstStep + 1);
        }

        successes[step - firstStep]++;
    }
}
