using System.Buffers.Binary;

namespace TopK.Reports.Trials;

/// <summary>One estimator's results on one cell of a batch, read in place from the event's bytes.</summary>
internal readonly record struct StoredSeries(Cell Cell, string Estimator, StoredBatch Batch, GraphFacts Graph) : ITrialOutcomes
{
    /// <summary>Where each column starts. A status takes one byte, and so do hits, unless <see cref="WideHits"/> has them.</summary>
    public (int Status, int Hits, int Linf, int L2) Starts { get; init; }

    public int[]? WideHits { get; init; }

    public int Count => Batch.Count;

    public TrialStatus StatusOf(int trial) => (TrialStatus)Batch.Bytes[Starts.Status + trial];

    public int HitsOf(int trial) => WideHits is null ? Batch.Bytes[Starts.Hits + trial] : WideHits[trial];

    public double LinfOf(int trial) => BinaryPrimitives.ReadDoubleLittleEndian(Batch.Bytes.AsSpan(Starts.Linf + sizeof(double) * trial));

    public double L2Of(int trial) => BinaryPrimitives.ReadDoubleLittleEndian(Batch.Bytes.AsSpan(Starts.L2 + sizeof(double) * trial));
}

/// <param name="head">All but its cells.</param>
internal sealed class StoredBatch(byte[] bytes, BatchResult head)
{
    public byte[] Bytes => bytes;

    public BatchResult Head => head;

    public int From { get; } = head.From;

    public int Count { get; } = head.Count;
}
