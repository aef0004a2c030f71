using TopK.Studies.Ledger;

namespace TopK.Studies.Merging;

/// <summary>A stored study that a merge reads: a source, or the target.</summary>
/// <param name="Place">Names the study and its store for people.</param>
public sealed record MergeSide(string Place, ScannedJournal Journal)
{
    public StudyOutline Outline => Journal.Outline;
}
