using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>A study's results in the order that all its figures share: models as the study lists them. By name, κ = 100 would come before κ = 30.</summary>
internal sealed class FigureSource
{
    private const int MostThresholds = 3000;

    private readonly Dictionary<(GridKey Key, string Spec), int> places = [];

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
