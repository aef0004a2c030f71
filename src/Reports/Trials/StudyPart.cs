using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TopK.Reports.Trials;

/// <summary>Some of a study's points, with the series that their sampling rule asks for, and the trials of those.</summary>
internal sealed class StudyPart
{
    private readonly StoredStudy stored;
    private readonly BatchReader reader;
    private readonly Tallies tallies;
    private readonly Dictionary<Cell, (int Start, int End)> seriesOfCell = [];

    public StudyPart(StoredStudy stored, List<Point> points)
    {
        this.stored = stored;
        var cells = points.Select(point => point.Cell).ToHashSet();
        reader = new(stored.Measures, cell => cells.Contains(Study.Rule.PointOf(cell)));
        tallies = stored.Count(Study.Rule.IsAdaptive ? stored.SettingsOf(points) : [], reader);

        var series = points.SelectMany(point => point.Estimators.SelectMany(estimator => SeriesOf(point, estimator)));
        Series = [.. Study.Rule.ChoosesCells ? series.OrderBy(each => each.Cell, Cell.Order) : series];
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

    private Study Study => stored.Study;

    public IEnumerable<TrialRow> Trials()
    {
        var settings = seriesOfCell.GroupBy(cell => GraphSetting.Of(cell.Key, Study.Settings), cell => cell.Value);
        return settings.SelectMany(setting => Trials(setting.Key, setting.First().Start, setting.Last().End));
    }

    private IEnumerable<Series> SeriesOf(Point point, ModelSpec estimator)
    {
        var question = new SeriesKey(point.Cell, estimator);
        if (Study.Rule.SearchOf(question, tallies) is not { } search)
        {
            var range = Study.Rule.TrialsFor(question, tallies).Ranges[0];
            return [new(stored.Measures, question, point, RangeSet.Of(range.From, range.To))];
        }

        Searches.Add((question, search));
        return search.Wanted.Ranges.GroupBy(range => range.Cell, (cell, ranges) =>
            new Series(stored.Measures, new(cell, estimator), point, ranges.Aggregate(default(RangeSet), (all, range) => all.With(range.From, range.To))));
    }

    private IEnumerable<TrialRow> Trials(GraphSetting setting, int start, int end)
    {
        var lastWanted = Series[start..end].Max(series => series.Wanted.Bounds[^1]);
        var upcoming = new Queue<BatchPlace>(stored.PlacesOf(setting).Where(place => place.From < lastWanted).OrderBy(place => place.From));
        var columns = new List<Column>();
        for (var replicate = 0; upcoming.Count > 0 || columns.Count > 0; replicate++)
        {
            replicate = columns.Count == 0 ? upcoming.Peek().From : replicate;
            columns.RemoveAll(column => column.Place.To == replicate);
            var before = columns.Count;
            while (upcoming.TryPeek(out var place) && place.From == replicate)
            {
                Open(upcoming.Dequeue(), columns);
            }

            if (columns.Count > before)
            {
                Sort(columns);
            }

            for (int i = 0, last = -1; i < columns.Count; i++)
            {
                var column = columns[i];
                var hasResult = column.Results.StatusOf(replicate - column.Place.From) != TrialStatus.SetAside;
                if (column.Index != last && hasResult && Series[column.Index].Wanted.Contains(replicate))
                {
                    yield return new(Series[last = column.Index], replicate, column.Results);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(BatchPlace place, List<Column> columns)
    {
        foreach (var results in stored.Read(place, reader))
        {
            var (index, end) = seriesOfCell.GetValueOrDefault(results.Cell);
            while (index < end && Series[index].Key.Estimator != results.Estimator)
            {
                index++;
            }

            if (index < end)
            {
                columns.Add(new(index, place, results));
            }
        }
    }

    /// <summary>By series. Of a trial that was stored twice the first result comes first, and stands, as in the ledger.</summary>
    private static void Sort(List<Column> columns)
    {
        const int BitsOfAPosition = 40;
        var keys = CollectionsMarshal.AsSpan(columns.ConvertAll(column => ((long)column.Index << BitsOfAPosition) + column.Place.Position));
        keys.Sort(CollectionsMarshal.AsSpan(columns));
    }

    /// <summary>The results of the series at an index, in a batch that covers the present replicate.</summary>
    private readonly record struct Column(int Index, BatchPlace Place, StoredSeries Results);
}
