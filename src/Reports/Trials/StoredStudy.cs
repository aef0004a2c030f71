using System.Runtime.InteropServices;

namespace TopK.Reports.Trials;

/// <summary>
/// A study's journal, indexed by one quick pass. Its trials are then read part by part, in a fixed order
/// whatever order they were computed in, and a few batches at a time.
/// </summary>
public sealed class StoredStudy
{
    private readonly IStudyJournal journal;
    private readonly Lock reading = new();
    private readonly Dictionary<GraphSetting, List<BatchPlace>> places;
    private readonly long retriedAt;
    private ILookup<Cell, GraphSetting>? settingsByLine;

    /// <param name="takes">Which batches to read, if not all. It sees them without their results.</param>
    public StoredStudy(IStudyJournal journal, CancellationToken cancellation, Func<BatchResult, bool>? takes = null)
    {
        (this.journal, Cancellation) = (journal, cancellation);
        var batches = new Dictionary<string, (IReadOnlyList<string> Metrics, List<(GraphSetting, BatchPlace)> Places, HashSet<Extra> Extras)>();
        foreach (var (position, bytes) in journal.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            var happened = BatchReader.Outline(bytes);
            if (happened.Recorded is { } batch && takes?.Invoke(batch) != false)
            {
                ref var alike = ref CollectionsMarshal.GetValueRefOrAddDefault(batches, string.Join(',', batch.Metrics), out var isKnown);
                alike = isKnown ? alike : (batch.Metrics, [], []);
                alike.Places.Add((GraphSetting.Of(Cell.From(batch.Cells[0].Cell), Study.Settings), new(position, batch.From, batch.From + batch.Count)));
                alike.Extras.UnionWith(batch.Extras);
            }

            retriedAt = happened.HasRetried ? position : retriedAt;
            Outline.Apply(happened.Recorded is { Causes.Count: > 0 } ? (StudyEvent)ProtobufSerializer.Parse(bytes, ProtobufSerializer.EventManifest) : happened);
        }

        // A batch from before a metric was added cannot serve.
        var serving = batches.Values.Where(alike => Study.Recording.IsWithin(alike.Metrics)).ToList();
        places = serving.SelectMany(alike => alike.Places).OrderBy(each => each.Item2.Position)
            .GroupBy(each => each.Item1, each => each.Item2).ToDictionary(setting => setting.Key, setting => setting.ToList());
        Measures = new(Study, serving.SelectMany(alike => alike.Extras).Where(extra => Study.Estimators.Contains(GridKeys.Estimator.Model(extra.Estimator))).Select(extra => extra.Name));
    }

    public StudyOutline Outline { get; } = new();

    public Study Study => Outline.Study;

    public Measures Measures { get; }

    internal CancellationToken Cancellation { get; }

    /// <summary>What the present definition asks for. Stored trials beyond it enter no table.</summary>
    public IEnumerable<Series> Series() => Parts(Study.Points, mostPoints: int.MaxValue).SelectMany(points => new StudyPart(this, points).Series);

    /// <summary>By graph setting, then replicate, then cell and estimator. The estimators of one trial are adjacent.</summary>
    public IEnumerable<TrialRow> Trials() => Parts(Study.Points, mostPoints: int.MaxValue).SelectMany(points => new StudyPart(this, points).Trials());

    /// <summary>One trial's stored results, whether or not the present definition asks for it, if it still has their files.</summary>
    public List<TrialRow> Find(Cell cell, int replicate)
    {
        var rows =
            from place in PlacesOf(GraphSetting.Of(cell, Study.Settings))
            where place.From <= replicate && replicate < place.To
            from results in Read(place, new(Measures, found => found == cell))
            where results.StatusOf(replicate - place.From) != TrialStatus.SetAside
            where new SeriesKey(cell, results.Estimator).Files.All(id => Study.Definition.FileWith(id) is not null)
            select new TrialRow(Reports.Trials.Series.Alone(Measures, cell, results.Estimator), replicate, results);
        return [.. rows.DistinctBy(row => row.Series.Estimator)];
    }

    /// <summary>Those that are set aside and still have no result.</summary>
    internal List<Problem> SetAside()
    {
        var cells = Outline.SetAside.All.Select(trials => trials.Series.Cell).ToHashSet();
        return Outline.SetAside.ByCause(Count(cells.Select(cell => GraphSetting.Of(cell, Study.Settings)).Distinct(), new(Measures, cells.Contains)));
    }

    /// <summary>
    /// Runs of points that can be read by themselves: their rows are adjacent in every table, and no line along L or Δ leaves one.
    /// A graph setting is split only to keep to <paramref name="mostPoints"/>, since each of its parts reads all its batches.
    /// </summary>
    internal IEnumerable<List<Point>> Parts(IEnumerable<Point> points, int mostPoints)
    {
        var isOverP = Study.Rule.Over == GridKeys.P;
        bool Differ(Cell a, Cell b, Func<GridKey, bool> counts) => GridKeys.All.Any(key => !a[key].Equals(b[key]) && counts(key));
        var part = new List<Point>();
        foreach (var point in points)
        {
            var maySplit = part.Count >= mostPoints && !isOverP;
            bool Separates(GridKey key) =>
                isOverP ? key.Stage == TrialStage.Graph : key.Stage < TrialStage.Outcomes || (maySplit && key != GridKeys.L && key != GridKeys.Delta);
            if (part.Count > 0 && Differ(part[^1].Cell, point.Cell, Separates))
            {
                yield return part;
                part = [];
            }

            part.Add(point);
        }

        if (part.Count > 0)
        {
            yield return part;
        }
    }

    internal IReadOnlyList<BatchPlace> PlacesOf(GraphSetting setting) => places.GetValueOrDefault(setting) ?? [];

    /// <summary>Those whose batches may serve the points. A search's probes are not known until these are counted.</summary>
    internal IEnumerable<GraphSetting> SettingsOf(List<Point> points)
    {
        var lines = points.Select(point => GraphSetting.Of(point.Cell, Study.Settings).Shared).Distinct();
        if (Study.Rule.Over is not { } over)
        {
            return lines.Select(shared => new GraphSetting(shared));
        }

        lock (reading)
        {
            settingsByLine ??= places.Keys.ToLookup(setting => setting.Shared.Without(over));
        }

        return lines.SelectMany(line => settingsByLine[line.Without(over)]);
    }

    internal List<StoredSeries> Read(BatchPlace place, BatchReader reader)
    {
        Cancellation.ThrowIfCancellationRequested();
        byte[] bytes;
        lock (reading)
        {
            bytes = journal.Read(place.Position);
        }

        return reader.Read(bytes, isRetried: place.Position < retriedAt);
    }

    internal Tallies Count(IEnumerable<GraphSetting> settings, BatchReader reader)
    {
        var tallies = new Tallies();
        foreach (var place in settings.SelectMany(PlacesOf))
        {
            foreach (var results in Read(place, reader))
            {
                tallies.Count(new(results.Cell, results.Estimator), place.From, new StoredOutcomes(results));
            }
        }

        return tallies;
    }
}

internal readonly record struct BatchPlace(long Position, int From, int To);
