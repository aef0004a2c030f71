namespace TopK.Reports.Trials;

/// <summary>Reads the wanted cells of stored batches.</summary>
internal sealed class BatchReader(Measures measures, Predicate<Cell> isWanted)
{
    private readonly ResultDecoder<Cell> decoder = new(data => Cell.From(data) is var cell && isWanted(cell) ? cell : null);

    public static StudyEvent Outline(byte[] happened) => Checked(() => new ResultDecoder<Cell>(_ => null).Outline(happened));

    /// <param name="isRetried">Whether the study's failed trials were retried after this batch.</param>
    public List<StoredSeries> Read(byte[] happened, bool isRetried) => Checked(() =>
    {
        var found = new List<StoredSeries>();
        var (places, failuresStand) = (default(int[]), true);
        decoder.Read(happened, (cell, columns) =>
        {
            var batch = columns.Batch.Head;
            if (places is null || batch.Extras.Count > 0)
            {
                places = measures.ColumnsIn(batch, columns.Estimator);
                failuresStand = !isRetried && !measures.Study.Recording.LacksCodeOf(batch.Metrics);
            }

            found.Add(places.AsSpan().ContainsAnyExceptInRange(-1, columns.ColumnCount - 1)
                ? throw new InvalidDataException("A result lacks a column.")
                : new(cell, columns, places, failuresStand));
        });
        return found;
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
