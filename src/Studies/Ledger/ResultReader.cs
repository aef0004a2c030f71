using Google.Protobuf;

namespace TopK.Studies.Ledger;

/// <summary>Reads the results of stored batches. One thread at a time.</summary>
/// <param name="recognise">Gives the object by which a cell is to be known, or null if it is not wanted.</param>
/// <param name="mostCells">How many cells to remember by their bytes.</param>
public sealed class ResultReader(Func<Cell, Cell?> recognise, int mostCells = Limits.Cells)
{
    private readonly ResultDecoder<Cell> decoder = new(data => recognise(Cell.From(data)), mostCells);

    /// <summary>The event. Of a batch it has the first cell, and neither results nor graphs.</summary>
    public static StudyEvent Outline(JournalRecord record) => Checked(() => new ResultDecoder<Cell>(_ => null, mostCells: 0).Outline(record.Bytes));

    /// <summary>For a result that has not been stored.</summary>
    public static ResultBatch Read(BatchResult result) =>
        new ResultReader(cell => cell).Read(new JournalRecord(0, new StudyEvent { Recorded = result }.ToByteArray()));

    public ResultBatch Read(JournalRecord record) => Checked(() =>
    {
        ResultBatch? batch = null;
        var stored = decoder.Read(record.Bytes, (cell, columns) =>
        {
            batch ??= new(columns.Batch.Head);
            batch.Series.Add(new(batch, new(cell, GridKeys.Estimator.Model(columns.Estimator)), columns));
        });
        return batch ?? new(stored.Head);
    });

    private static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException damage)
        {
            throw new UnreadableStudyException("The store holds a record that cannot be read. Restore it from a copy.", damage);
        }
    }
}
