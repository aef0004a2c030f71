using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using Google.Protobuf;
using TopK.Messages.Released;

namespace TopK.Messages;

/// <summary>
/// Reads the results of stored events. Building their messages took most of a report's time, so results stay in the event's bytes,
/// and a cell, which recurs in many batches, is recognised by its own. Damage is an <see cref="InvalidDataException"/>.
/// </summary>
/// <param name="recognise">Null for a cell that is not wanted.</param>
/// <param name="mostCells">How many to remember.</param>
public sealed class ResultDecoder<TCell>(Func<CellData, TCell?> recognise, int mostCells) where TCell : class
{
    private readonly Recognised<TCell?> cells = new(mostCells);
    private readonly Recognised<string> estimators = new(mostCells);

    /// <summary>The event. Of a batch it has the first cell, and neither results nor graphs.</summary>
    public StudyEvent Outline(byte[] happened) => Checked(() =>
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

        return OlderFormats.Upgrade(outline);
    });

    public StoredBatch Read(byte[] happened, Action<TCell, SeriesColumns> take) => Checked(() =>
    {
        var recorded = Find(new(happened), StudyEvent.RecordedFieldNumber).Inside;
        var batch = new StoredBatch(happened, Head(recorded, isOutline: false));
        for (var field = recorded; field.Next();)
        {
            if (field.Number == BatchResult.CellsFieldNumber && CellOf(field.Inside) is { } cell)
            {
                for (var series = field.Inside; series.Next();)
                {
                    if (series.Number == CellResults.SeriesFieldNumber)
                    {
                        take(cell, ReadSeries(series.Inside, batch));
                    }
                }
            }
        }

        return batch;
    });

    private static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception damage) when (damage is InvalidProtocolBufferException or ArgumentOutOfRangeException or IndexOutOfRangeException or FormatException)
        {
            throw new InvalidDataException(damage.Message, damage);
        }
    }

    private static WireFields Find(WireFields field, int number)
    {
        while (field.Next())
        {
            if (field.Number == number)
            {
                return field;
            }
        }

        throw new InvalidDataException($"A record lacks its field {number}.");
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
            else if (isOutline && head.Cells.Count == 0)
            {
                head.Cells.Add(new CellResults { Cell = CellData.Parser.ParseFrom(Find(field.Inside, CellResults.CellFieldNumber).Content) });
            }
        }

        return OlderFormats.Upgrade(head);
    }

    /// <summary>How many times a field holds so many bytes.</summary>
    private static int Multiple(in WireFields field, int bytes) =>
        field.Content.Length % bytes == 0 ? field.Content.Length / bytes : throw new InvalidDataException("A column has the wrong length.");

    private static int StartOfOne(in WireFields column, int bytes) =>
        Multiple(column, bytes) == 1 ? column.Start : throw new InvalidDataException("A column has the wrong length.");

    private static int[] Varints(WireFields packed, int count)
    {
        var values = new int[count];
        foreach (ref var value in values.AsSpan())
        {
            value = packed.Varint();
        }

        return values;
    }

    private TCell? CellOf(WireFields results)
    {
        var bytes = Find(results, CellResults.CellFieldNumber).Content;
        if (!cells.TryFind(bytes, out var cell))
        {
            cells.Add(bytes, cell = recognise(OlderFormats.Upgrade(CellData.Parser.ParseFrom(bytes))));
        }

        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SeriesColumns ReadSeries(WireFields field, StoredBatch batch)
    {
        var (estimator, graph, wideHits, causes) = (default(string), 0, default(int[]), default(int[]));
        int status = 0, hits = 0, values = 0, columns = 0, stride = sizeof(double) * batch.Count;
        Span<int> older = [0, 0];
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
                    status = StartOfOne(field, batch.Count);
                    break;
                case SeriesResults.HitsFieldNumber:
                    (hits, wideHits) = (field.Start, field.Content.Length == batch.Count ? null : Varints(field.Inside, batch.Count));
                    break;
                case SeriesResults.CausesFieldNumber:
                    causes = Varints(field.Inside, batch.Count);
                    break;
                case SeriesResults.ValuesFieldNumber:
                    (values, columns) = (field.Start, columns + Multiple(field, stride));
                    break;
                case var number when OlderFormats.ColumnIn(number) is >= 0 and var column:
                    (older[column], columns) = (StartOfOne(field, stride), columns + 1);
                    break;
            }
        }

        return new(batch, estimator ?? "", batch.Head.Graphs[graph])
        {
            Starts = older[0] > 0 ? (status, hits, older[0], older[1], values) : (status, hits, values, values + stride, values + 2 * stride),
            ColumnCount = columns,
            WideHits = wideHits,
            Causes = causes,
        };
    }

    private sealed class Recognised<T>(int mostKnown)
    {
        private readonly Dictionary<string, T> known = [];

        public void Add(ReadOnlySpan<byte> bytes, T meaning)
        {
            if (known.Count == mostKnown)
            {
                known.Clear();
            }

            known[Encoding.Latin1.GetString(bytes)] = meaning;
        }

        public bool TryFind(ReadOnlySpan<byte> bytes, [MaybeNullWhen(false)] out T meaning)
        {
            var text = bytes.Length <= 256 ? stackalloc char[bytes.Length] : new char[bytes.Length];
            Encoding.Latin1.GetChars(bytes, text);
            return known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out meaning);
        }
    }
}
