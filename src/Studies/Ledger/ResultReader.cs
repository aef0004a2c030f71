using Google.Protobuf;

namespace TopK.Studies.Ledger;

/// <summary>Reads the results of sound records. One thread at a time.</summary>
/// <param name="recognise">Gives the object by which a cell is to be known, or null if it is not wanted.</param>
/// <param name="mostCells">How many cells to remember by their bytes.</param>
public sealed class ResultReader(Func<Cell, Cell?> recognise, int mostCells = Limits.Cells)
{
    private readonly KnownBytes<Cell?> cells = new(bytes => ReadCell(bytes) is { } cell ? recognise(cell) : null, mostCells);
    private readonly KnownBytes<ModelSpec> estimators = new(bytes => GridKeys.Estimator.Model(ResultDecoder.ParseText(bytes)), Limits.Estimators);

    /// <summary>For a result that has not been stored.</summary>
    public static ResultBatch Read(BatchResult result) =>
        new ResultReader(cell => cell).Read(JournalRecord.Of(new() { Recorded = result }, result.Study, position: 0));

    public ResultBatch Read(JournalRecord record)
    {
        ResultBatch? batch = null;
        var stored = ResultDecoder.Read<Cell, ModelSpec>(record.Bytes, cells, estimators, (cell, estimator, columns) =>
        {
            batch ??= new(columns.Batch);
            batch.Series.Add(new(batch, new(cell, estimator), columns));
        });
        return batch ?? new(stored);
    }

    /// <summary>In a record without a checksum, damage may have made a cell unreadable. Its trials are then missing.</summary>
    private static Cell? ReadCell(ReadOnlySpan<byte> bytes)
    {
        try
        {
            return Cell.TryFrom(ResultDecoder.ParseCell(bytes));
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }
}
