using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>A study's results in the order that all its figures share: models as the study lists them. By name, κ = 100 would come before κ = 30.</summary>
internal sealed class FigureSource
{
    private const int MostThresholds = 3000;

    private readonly Dictionary<(GridKey Key, string Spec), int> places = [];
    private Dictionary<(Cell Cell, string Estimator), SeriesSummary>? rowsByName;

    public FigureSource(StudySummary summary)
    {
        Summary = summary;
        Pens = new(Study.EstimatorNames);
        foreach (var key in Study.Keys.OfType<ModelKey>())
        {
            foreach (var spec in Study.Data.Grids.SelectMany(grid => grid.Values(key)))
            {
                places.TryAdd((key, Specs.Plain(spec)), places.Count);
            }
        }

        Rows = InOrder(summary.Rows.Where(row => row.Trials > 0), row => row.Series.Cell);
    }

    public StudySummary Summary { get; }

    public Study Study => Summary.Study;

    public Pens Pens { get; }

    /// <summary>Those with a result.</summary>
    public IReadOnlyList<SeriesSummary> Rows { get; }

    public IReadOnlyList<Threshold> Thresholds => InOrder(DrawnThresholds(), threshold => threshold.Cell);

    public IReadOnlyList<PairedDifference> Paired => InOrder(Summary.PairedOfKeptRows, pair => pair.Cell);

    /// <summary>What a figure says of the points that it has no value for, because their trials failed or are missing.</summary>
    public static string[] NotDrawn(int points) => points == 0 ? [] : [$"Not drawn: {Words.Count(points, "point")} whose trials failed or are missing."];

    public Measure MeasureOf(PairedDifference pair)
    {
        rowsByName ??= Rows.ToDictionary(row => (row.Series.Cell, row.Series.Estimator));
        var (own, other) = (rowsByName[(pair.Cell, pair.Estimator)], rowsByName[(pair.Cell, pair.Versus)]);
        var shortfall = own.Shortfall.And(other.Shortfall) with { ShareUndefined = 1 - (double)pair.Difference.Count / Math.Min(own.Trials, other.Trials) };
        return new(Summary.Locate(pair), pair.Difference.Value, pair.Simultaneous, shortfall);
    }

    /// <summary>There are far fewer thresholds than rows, so all of them can be drawn for longer.</summary>
    private IEnumerable<Threshold> DrawnThresholds() =>
        Summary.Thresholds.Where(threshold => Summary.Thresholds.Count <= MostThresholds || Summary.Keeps(threshold.First.Point));

    /// <summary>The sort is stable, so keys that are not named here keep the order of the tables.</summary>
    public List<T> InOrder<T>(IEnumerable<T> items, Func<T, Cell> cellOf)
    {
        var sorted = items.OrderBy(item => (cellOf(item).N, cellOf(item).P));
        foreach (var key in Study.Keys.OfType<ModelKey>())
        {
            sorted = sorted.ThenBy(item => places[(key, cellOf(item)[key].Text)]);
        }

        return [.. sorted];
    }
}
