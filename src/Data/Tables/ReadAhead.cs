using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace TopK.Data.Tables;

/// <summary>Splits a long file into rows on a thread of its own, while the caller works out their meaning.</summary>
internal sealed class ReadAhead : IDisposable
{
    private const int Batches = 4, BatchRows = 2000, BatchCharacters = 200_000, RowsAhead = 32;

    private readonly BlockingCollection<Batch> empty = [], filled = [];
    private readonly Action<Row>? screen;
    private readonly Action<ReadOnlySpan<Row>>? anticipate;
    private Batch current = new();
    private int next;

    /// <param name="source">From now on, this reads it and disposes of it.</param>
    public ReadAhead(IRowSource source, Action<Row>? screen, Action<ReadOnlySpan<Row>>? anticipate)
    {
        (this.screen, this.anticipate) = (screen, anticipate);
        for (var batch = 1; batch < Batches; batch++)
        {
            empty.Add(new());
        }

        new Thread(() => FillAll(source)) { IsBackground = true, Name = "topk reader" }.Start();
    }

    /// <summary>Valid until the next call, and null at the end. A mistake is thrown after the rows before it.</summary>
    public Row? Next()
    {
        while (next == current.Count)
        {
            current.Error?.Throw();
            if (current.IsLast)
            {
                return null;
            }

            var following = filled.Take();
            empty.Add(current);
            (current, next) = (following, 0);
        }

        if (next % RowsAhead == 0)
        {
            LookAhead(current.Rows.AsSpan(next, Math.Min(RowsAhead, current.Count - next)));
        }

        return current.Rows[next++];
    }

    /// <summary>Does not wait for the thread, which a pipe may hold up for ever.</summary>
    public void Dispose() => empty.CompleteAdding();

    private void Fill(Batch batch, IRowSource source)
    {
        batch.Count = 0;
        for (var characters = 0; batch.Count < BatchRows && characters < BatchCharacters; batch.Count++)
        {
            var row = batch.Rows[batch.Count];
            if (!source.TryRead(row))
            {
                batch.IsLast = true;
                return;
            }

            screen?.Invoke(row);
            characters += row.Characters + row.Width;
        }
    }

    /// <summary>The rows lie in another core's cache, from which several can be fetched in the time of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookAhead(ReadOnlySpan<Row> rows)
    {
        foreach (var row in rows)
        {
            row.Touch();
        }

        anticipate?.Invoke(rows);
    }

    private void FillAll(IRowSource source)
    {
        using var owned = source;
        foreach (var batch in empty.GetConsumingEnumerable())
        {
            try
            {
                Fill(batch, source);
            }
            catch (Exception error)
            {
                (batch.Error, batch.IsLast) = (ExceptionDispatchInfo.Capture(error), true);
            }

            var isLast = batch.IsLast;
            filled.Add(batch);
            if (isLast)
            {
                return;
            }
        }
    }

    private sealed class Batch
    {
        public Row[] Rows { get; } = [.. Enumerable.Range(0, BatchRows).Select(_ => new Row())];

        public int Count { get; set; }

        public bool IsLast { get; set; }

        public ExceptionDispatchInfo? Error { get; set; }
    }
}
