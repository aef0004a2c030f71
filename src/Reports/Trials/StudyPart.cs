namespace TopK.Reports.Trials;

/// <summary>Some of a study's points, with the series that their sampling rule asks for, and the trials of those.</summary>
internal sealed class StudyPart
{
    private readonly StoredStudy stored;
    private readonly CellSieve sieve;
    private readonly Dictionary<Cell, (int Start, int End)> seriesOfCell = [];

    public StudyPart(StoredStudy stored, List<Point> points)
    {
        (this.stored, Ledger) = (stored, new(stored.Study));
        var cells = points.Select(point => point.Cell).ToHashSet();
        sieve = new(cell => cells.Contains(Study.Rule.QuestionOf(new(cell, "")).Cell));
        if (Study.Rule.IsAdaptive)
        {
            stored.Count(stored.SettingsOf(points), sieve, Ledger);
        }

        var series = points.SelectMany(point => point.Estimators.SelectMany(estimator => SeriesOf(point, estimator)));
        Series = [.. Study.Rule is SearchRule ? series.OrderBy(each => each.Cell, Cell.Order) : series];
        foreach (var (index, each) in Series.Index())
        {
            each.Index = index;
            seriesOfCell[each.Cell] = (seriesOfCell.TryGetValue(each.Cell, out var before) ? before.Start : index, index + 1);
        }
    }

    /// <summary>In the order of the tables.</summary>
    public Series[] Series { get; }

    /// <summary>How each search ended, by question.</summary>
    public List<(SeriesKey Question, Search Search)> Searches { get; } = [];

    private StudyLedger Ledger { get; }

    private Study Study => stored.Study;

    public IEnumerable<TrialRow> Trials()
    {
        var settings = seriesOfCell.GroupBy(cell => GraphSetting.Of(cell.Key, Study.FixedSettings), cell => cell.Value);
        return settings.SelectMany(setting => Trials(setting.Key, setting.First().Start, setting.Last().End));
    }

    private IEnumerable<Series> SeriesOf(Point point, string estimator)
    {
        var question = new SeriesKey(point.Cell, estimator);
        if (Study.Rule is not SearchRule rule)
        {
            var range = Study.Rule.TrialsFor(question, Ledger).Ranges[0];
            return [new(Study, question, point, RangeSet.Of(range.From, range.To))];
        }

        Searches.Add((question, new(rule, question, Ledger)));
        return Searches[^1].Search.Wanted.Ranges.GroupBy(range => range.Cell, (cell, ranges) =>
            new Series(Study, new(cell, estimator), point, ranges.Aggregate(default(RangeSet), (wanted, range) => wanted.With(range.From, range.To))));
    }

    private IEnumerable<TrialRow> Trials(GraphSetting setting, int start, int end)
    {
        var lastWanted = Series[start..end].Max(series => series.Wanted.Bounds[^1]);
        var upcoming = new Queue<BatchPlace>(stored.PlacesOf(setting).Where(place => place.From < lastWanted).OrderBy(place => place.From));
        var open = new SortedList<long, OpenBatch>();
        var columns = new List<Column>();
        for (var replicate = 0; upcoming.Count > 0 || open.Count > 0; replicate++)
        {
            replicate = open.Count == 0 ? upcoming.Peek().From : replicate;
            var hasChanged = false;
            for (; upcoming.TryPeek(out var place) && place.From == replicate; hasChanged = true)
            {
                open.Add(place.Position, Open(upcoming.Dequeue()));
            }

            foreach (var ended in open.Where(batch => batch.Value.To == replicate).ToList())
            {
                hasChanged |= open.Remove(ended.Key);
            }

            if (hasChanged)
            {
                // The sort is stable, so of a trial that was stored twice the first result comes first, and stands, as in the ledger.
                columns = [.. open.Values.SelectMany(batch => batch.Columns).OrderBy(column => column.Series.Index)];
            }

            Series? last = null;
            foreach (var (series, batch, results) in columns)
            {
                if (!ReferenceEquals(series, last) && series.Wanted.Contains(replicate) && results.Status[replicate - batch.From] != TrialStatus.SetAside)
                {
                    yield return new(last = series, replicate, batch, results);
                }
            }
        }
    }

    private OpenBatch Open(BatchPlace place)
    {
        var (batch, cells) = stored.Read(place, sieve);
        var columns = new List<Column>();
        for (var i = 0; i < cells.Count; i++)
        {
            var (start, end) = seriesOfCell.GetValueOrDefault(cells[i]);
            foreach (var results in batch.Cells[i].Series)
            {
                var index = start;
                while (index < end && Series[index].Key.Estimator != results.Estimator)
                {
                    index++;
                }

                if (index < end)
                {
                    columns.Add(new(Series[index], batch, results));
                }
            }
        }

        return new(place.To, columns);
    }

    private sealed record Column(Series Series, BatchResult Batch, SeriesResults Results);

    private sealed record OpenBatch(int To, List<Column> Columns);
}
