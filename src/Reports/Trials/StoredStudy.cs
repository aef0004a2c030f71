namespace TopK.Reports.Trials;

/// <summary>
/// A study's stored trials in a fixed order, whatever order they were computed in. One pass over the journal
/// folds the ledger and notes where each batch is; the trials are then streamed, a few batches at a time.
/// </summary>
public sealed class StoredStudy
{
    private readonly IStudyJournal journal;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<GraphSetting, List<BatchPlace>> places = [];

    public StoredStudy(IStudyJournal journal, CancellationToken cancellation)
    {
        this.journal = journal;
        this.cancellation = cancellation;
        foreach (var (position, happened) in journal.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            Ledger.Apply(happened);
            if (happened.Recorded is { } batch)
            {
                var setting = GraphSetting.Of(Cell.From(batch.Cells[0].Cell), batch.FixedSettings);
                places.TryAdd(setting, []);
                places[setting].Add(new(position, batch.From, batch.From + batch.Count));
            }
        }

        Series = [.. Study.Points.SelectMany(point => point.Estimators.SelectMany(estimator => SeriesOf(point, estimator)))
            .OrderBy(series => series.Cell, Cell.Order)];
    }

    public StudyLedger Ledger { get; } = new();

    public Study Study => Ledger.Study;

    /// <summary>What the present definition asks for. Stored trials beyond it enter no table.</summary>
    public IReadOnlyList<Series> Series { get; }

    /// <summary>By graph setting, then replicate, then cell and estimator. The estimators of one trial are adjacent.</summary>
    public IEnumerable<TrialRow> Trials() =>
        Series.GroupBy(series => GraphSetting.Of(series.Cell, Study.FixedSettings)).SelectMany(setting => Trials(setting.Key, [.. setting]));

    /// <summary>One trial's stored results, whether or not the present definition asks for it.</summary>
    public List<TrialRow> Find(Cell cell, int replicate)
    {
        var data = cell.ToData();
        var rows =
            from place in places.GetValueOrDefault(GraphSetting.Of(cell, Study.FixedSettings), [])
            where place.From <= replicate && replicate < place.To
            let batch = journal.Read(place.Position).Recorded
            from results in batch.Cells.Where(results => results.Cell.Equals(data)).SelectMany(results => results.Series)
            where results.Status[replicate - batch.From] != TrialStatus.SetAside
            where new SeriesKey(cell, results.Estimator).Files.All(id => Study.Data.FileWith(id) is not null)
            select new TrialRow(Reports.Trials.Series.Alone(Study, cell, results.Estimator), replicate, batch, results);
        return [.. rows.DistinctBy(row => row.Series.Estimator)];
    }

    private IEnumerable<Series> SeriesOf(Point point, string estimator) =>
        Study.Rule.TrialsFor(new(point.Cell, estimator), Ledger).Ranges.GroupBy(range => range.Cell, (cell, ranges) =>
        {
            var wanted = new RangeSet();
            foreach (var range in ranges)
            {
                wanted = wanted.With(range.From, range.To);
            }

            return new Series(Study, new(cell, estimator), point, wanted);
        });

    private IEnumerable<TrialRow> Trials(GraphSetting setting, Series[] series)
    {
        var indexOf = series.Index().ToDictionary(entry => entry.Item.Key, entry => entry.Index);
        var upcoming = new Queue<BatchPlace>(places.GetValueOrDefault(setting, []).OrderBy(place => place.From));
        var open = new SortedList<long, OpenBatch>();
        var rows = new TrialRow?[series.Length];
        for (var replicate = 0; upcoming.Count > 0 || open.Count > 0; replicate++)
        {
            cancellation.ThrowIfCancellationRequested();
            replicate = open.Count == 0 ? upcoming.Peek().From : replicate;
            while (upcoming.TryPeek(out var place) && place.From == replicate)
            {
                open.Add(place.Position, new(journal.Read(upcoming.Dequeue().Position).Recorded, indexOf));
            }

            // The earliest event is applied last, so a trial that was stored twice keeps its first result, as in the ledger.
            Array.Clear(rows);
            for (var i = open.Count - 1; i >= 0; i--)
            {
                if (open.GetValueAtIndex(i).Fill(rows, series, replicate))
                {
                    open.RemoveAt(i);
                }
            }

            foreach (var row in rows)
            {
                if (row is { } found && found.Series.Wanted.Contains(replicate))
                {
                    yield return found;
                }
            }
        }
    }

    private readonly record struct BatchPlace(long Position, int From, int To);

    private sealed class OpenBatch(BatchResult batch, Dictionary<SeriesKey, int> indexOf)
    {
        private readonly (int Index, SeriesResults Results)[] columns =
        [
            .. batch.Series().Zip(batch.Cells.SelectMany(cell => cell.Series), (key, results) => (indexOf.GetValueOrDefault(key, -1), results))
                .Where(column => column.Item1 >= 0),
        ];

        /// <summary>Returns whether this was its last replicate.</summary>
        public bool Fill(TrialRow?[] rows, Series[] series, int replicate)
        {
            foreach (var (index, results) in columns)
            {
                var hasResult = results.Status[replicate - batch.From] != TrialStatus.SetAside;
                rows[index] = hasResult ? new(series[index], replicate, batch, results) : rows[index];
            }

            return replicate == batch.From + batch.Count - 1;
        }
    }
}
