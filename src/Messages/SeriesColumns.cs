using System.Buffers.Binary;

namespace TopK.Messages;

/// <summary>A stored batch whose results stay in its event's bytes.</summary>
/// <param name="head">All but its cells.</param>
public sealed class StoredBatch(byte[] bytes, BatchResult head)
{
    public BatchResult Head => head;

    public int From { get; } = head.From;

    public int Count { get; } = head.Count;

    internal byte[] Bytes => bytes;

    /// <summary>The whole of it as messages, which is slow.</summary>
    public BatchResult Parse() => new JournalRecord(Position: 0, bytes).Parse().Recorded;
}

/// <summary>A <see cref="SeriesResults"/>, read in place.</summary>
public readonly record struct SeriesColumns(StoredBatch Batch, GraphFacts Graph)
{
    /// <summary>The NaN of an extra that was not returned. An estimator may also return a NaN, which still gives it a column.</summary>
    public static double Absent { get; } = BitConverter.Int64BitsToDouble(0x7FF8_0000_0000_AB5E);

    public int ColumnCount { get; internal init; }

    /// <summary>Where each part starts. A status takes one byte, and so do hits, unless <see cref="WideHits"/> has them.</summary>
    internal (int Status, int Hits, int FirstColumn, int SecondColumn, int LaterColumns) Starts { get; init; }

    internal int[]? WideHits { get; init; }

    internal int[]? Causes { get; init; }

    public static bool IsAbsent(double value) => BitConverter.DoubleToInt64Bits(value) == BitConverter.DoubleToInt64Bits(Absent);

    public TrialStatus StatusOf(int trial) => (TrialStatus)Batch.Bytes[Starts.Status + trial];

    public int HitsOf(int trial) => WideHits is null ? Batch.Bytes[Starts.Hits + trial] : WideHits[trial];

    public string CauseOf(int trial) => Batch.Head.Causes[Causes?[trial] ?? HitsOf(trial)];

    internal bool IsSound(int columns)
    {
        var isSound = ColumnCount == columns && Starts.Status > 0 && Starts.Hits > 0;
        for (var trial = 0; isSound && trial < Batch.Count; trial++)
        {
            isSound = ResultShape.IsExplained(StatusOf(trial), Causes?[trial] ?? HitsOf(trial), Batch.Head);
        }

        return isSound;
    }

    public double ValueOf(int column, int trial)
    {
        var start = column switch { 0 => Starts.FirstColumn, 1 => Starts.SecondColumn, _ => Starts.LaterColumns + (column - 2) * sizeof(double) * Batch.Count };
        return BinaryPrimitives.ReadDoubleLittleEndian(Batch.Bytes.AsSpan(start + sizeof(double) * trial));
    }
}
