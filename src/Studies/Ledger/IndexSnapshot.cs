namespace TopK.Studies.Ledger;

/// <summary>An index as a snapshot holds it.</summary>
internal static class IndexSnapshot
{
    private const int NoRecording = -1;

    public static PackedSnapshot Pack(StudySnapshot head, ResultIndex index)
    {
        var ofNotes = index.Notes.All.Select(note => note.FailedUnder).OfType<Recording>();
        var recordings = Numbered(index.Tallies.Select(each => each.Tally.Recording).Concat(ofNotes));
        var texts = Numbered(index.Notes.All.Select(note => note.Text));
        head.Recordings.AddRange(recordings.Keys.Select(recording => recording.ToData()));
        head.Texts.AddRange(texts.Keys);
        return PackedSnapshot.Pack(head, Entries);

        IEnumerable<IndexEntry> Entries()
        {
            var cells = new LastCell();
            foreach (var (series, tally) in index.Tallies.Where(each => !each.Tally.Replicates.IsEmpty))
            {
                var entry = EntryOf(series, tally.Replicates, cells);
                entry.Recording = recordings[tally.Recording];
                entry.Exact.AddRange(tally.ExactByStep);
                yield return entry;
            }

            foreach (var series in index.Notes.Series)
            {
                foreach (var note in index.Notes.Of(series)!)
                {
                    var entry = EntryOf(series, note.Replicates, cells);
                    entry.Recording = note.FailedUnder is null ? NoRecording : recordings[note.FailedUnder];
                    entry.Note = new() { Kind = (int)note.Kind, Text = texts[note.Text], Metric = note.Metric?.Identity ?? "" };
                    yield return entry;
                }
            }
        }
    }

    /// <param name="share">Gives the object by which a cell is to be known.</param>
    public static ResultIndex Unpack(PackedSnapshot snapshot, Func<Cell, Cell> share)
    {
        var index = new ResultIndex();
        index.Reserve(snapshot.Head.Entries);
        var recordings = snapshot.Head.Recordings.Select(RecordingCodec.Read).ToList();
        (CellData? Data, Cell Cell) last = default;
        foreach (var entry in snapshot.Entries())
        {
            if (!entry.Cell.Equals(last.Data))
            {
                last = (entry.Cell, share(Cell.From(entry.Cell)));
            }

            var series = new SeriesKey(last.Cell!, GridKeys.Estimator.Model(entry.Estimator));
            var replicates = new RangeSet([.. entry.Replicates]);
            if (entry.Note is not { } note)
            {
                index.Insert(series, new(recordings[entry.Recording], replicates, [.. entry.Exact]));
                continue;
            }

            index.Notes.Add(series, new((NoteKind)note.Kind, snapshot.Head.Texts[note.Text], replicates)
            {
                FailedUnder = entry.Recording == NoRecording ? null : recordings[entry.Recording],
                Metric = note.Metric.Length == 0 ? null : GridKeys.Metric.Model(note.Metric),
            });
        }

        return index;
    }

    private static OrderedDictionary<T, int> Numbered<T>(IEnumerable<T> items) where T : notnull =>
        new(items.Distinct().Select((item, number) => KeyValuePair.Create(item, number)));

    private static IndexEntry EntryOf(SeriesKey series, RangeSet replicates, LastCell cells) =>
        new() { Cell = cells.DataOf(series.Cell), Estimator = series.Estimator.Identity, Replicates = { replicates.Bounds.ToArray() } };

    /// <summary>A cell's series mostly follow each other, and spelling a cell is slow.</summary>
    private sealed class LastCell
    {
        private (Cell? Cell, CellData Data) last;

        public CellData DataOf(Cell cell)
        {
            if (cell != last.Cell)
            {
                last = (cell, cell.ToData());
            }

            return last.Data;
        }
    }
}
