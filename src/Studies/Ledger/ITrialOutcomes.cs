namespace TopK.Studies.Ledger;

/// <summary>What a ledger counts of one series in one batch.</summary>
public interface ITrialOutcomes
{
    int Count { get; }

    TrialStatus StatusOf(int trial);

    int HitsOf(int trial);
}

internal readonly struct ParsedOutcomes(SeriesResults results) : ITrialOutcomes
{
    public int Count => results.Status.Count;

    public TrialStatus StatusOf(int trial) => results.Status[trial];

    public int HitsOf(int trial) => results.Hits[trial];
}
