using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using Google.Protobuf;

namespace TopK.Reports.Trials;

/// <summary>
/// Reads the wanted cells of stored batches. Building their messages took most of a report's time, so results stay in the event's bytes,
/// and a cell, which recurs in many batches, is recognised by its own.
/// </summary>
internal sealed class BatchReader(Predicate<Cell> isWanted)
{
    private readonly Recognised<Cell?> cells = new();
    private readonly Recognised<string> estimators = new();

    /// <summary>The event, with only the first cell of a batch, and without its results.</summary>
    public static StudyEvent Outline(byte[] happened) => Checked(() =>
    {
        var outline = new StudyEvent();
        for (var field = new WireFields(happened); field.Next();)
        {
            if (field.Number == StudyEvent.RecordedFieldNumber)
            {
                outline.Recorded = Head(field.Inside, isOutline: true);
            }
            else
            {
                outline.MergeFrom(field.Whole);
            }
        }

        return outline;
    });

    public List<StoredSeries> Read(byte[] happened) => Checked(() =>
    {
        var recorded = new WireFields(happened);
        while (recorded.Next() && recorded.Number != StudyEvent.RecordedFieldNumber)
        {
        }

        var (batch, found) = (new StoredBatch(happened, Head(recorded.Inside, isOutline: false)), new List<StoredSeries>());
        for (var field = recorded.Inside; field.Next();)
        {
            if (field.Number == BatchResult.CellsFieldNumber)
            {
                ReadCell(field.Inside, batch, found);
            }
        }

        return found;
    });

    private static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is InvalidProtocolBufferException or ArgumentOutOfRangeException or IndexOutOfRangeException)
        {
            throw new UnreadableStudyException("The store holds a record that cannot be read. Restore it from a copy.", damage);
        }
    }

    private static BatchResult Head(WireFields field, bool isOutline)
    {
        var head = new BatchResult();
        while (field.Next())
        {
            if (field.Number != BatchResult.CellsFieldNumber)
            {
                head.MergeFrom(isOutline && field.Number == BatchResult.GraphsFieldNumber ? [] : field.Whole);
            }
            else if (isOutline && head.Cells.Count == 0 && field.Inside is var cell && cell.Next())
            {
                head.Cells.Add(new CellResults { Cell = CellData.Parser.ParseFrom(cell.Content) });
            }
        }

        return head;
    }

    private static int StartOf(in WireFields column, int length) =>
        column.Content.Length == length ? column.Start : throw new ArgumentOutOfRangeException(nameof(column));

    private static int[] Varints(WireFields packed, int count)
    {
        var values = new int[count];
        foreach (ref var value in values.AsSpan())
        {
            value = packed.Varint();
        }

        return values;
    }

    /// <summary>The cell is the first field of its results.</summary>
    private void ReadCell(WireFields field, StoredBatch batch, List<StoredSeries> found)
    {
        field.Next();
        if (!cells.TryFind(field.Content, out var cell))
        {
            cell = Cell.From(CellData.Parser.ParseFrom(field.Content));
            cells.Add(field.Content, cell = isWanted(cell) ? cell : null);
        }

        while (cell is not null && field.Next())
        {
            found.Add(ReadSeries(field.Inside, cell, batch));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private StoredSeries ReadSeries(WireFields field, Cell cell, StoredBatch batch)
    {
        var (estimator, graph, wideHits) = (default(string), 0, default(int[]));
        (int Status, int Hits, int Linf, int L2) starts = default;
        while (field.Next())
        {
            switch (field.Number)
            {
                case SeriesResults.EstimatorFieldNumber when !estimators.TryFind(field.Content, out estimator):
                    estimators.Add(field.Content, estimator = Encoding.UTF8.GetString(field.Content));
                    break;
                case SeriesResults.GraphFieldNumber:
                    graph = field.Inside.Varint();
                    break;
                case SeriesResults.StatusFieldNumber:
                    starts.Status = StartOf(field, batch.Count);
                    break;
                case SeriesResults.HitsFieldNumber:
                    (starts.Hits, wideHits) = (field.Start, field.Content.Length == batch.Count ? null : Varints(field.Inside, batch.Count));
                    break;
                case SeriesResults.LinfFieldNumber:
                    starts.Linf = StartOf(field, sizeof(double) * batch.Count);
                    break;
                case SeriesResults.L2FieldNumber:
                    starts.L2 = StartOf(field, sizeof(double) * batch.Count);
                    break;
            }
        }

        return new(cell, estimator ?? "", batch, batch.Head.Graphs[graph]) { Starts = starts, WideHits = wideHits };
    }

    private sealed class Recognised<T>
    {
        private readonly Dictionary<string, T> known = [];

        public void Add(ReadOnlySpan<byte> bytes, T meaning) => known[Encoding.Latin1.GetString(bytes)] = meaning;

        public bool TryFind(ReadOnlySpan<byte> bytes, [MaybeNullWhen(false)] out T meaning)
        {
            var text = bytes.Length <= 256 ? stackalloc char[bytes.Length] : new char[bytes.Length];
            Encoding.Latin1.GetChars(bytes, text);
            return known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out meaning);
        }
    }
}
