namespace TopK.Reports.Statistics;

/// <summary>The order in which people are shown cells: kinds of model as the study lists them, and their parameters as numbers.</summary>
public sealed class ReadingOrder
{
    private readonly Study study;
    private readonly Dictionary<(GridKey Key, string Spec), int> places = [];

    public ReadingOrder(Study study)
    {
        this.study = study;
        foreach (var key in study.Keys.OfType<ModelKey>())
        {
            foreach (var spec in study.Parameters.InOrder(key, study.Definition.Grids.SelectMany(grid => grid.Values(key)).Select(spec => spec.Text)))
            {
                places.TryAdd((key, spec), places.Count);
            }
        }
    }

    /// <summary>The sort is stable, so keys that are not named here keep the order of the tables.</summary>
    public List<T> Sort<T>(IEnumerable<T> items, Func<T, Cell> cellOf)
    {
        var sorted = items.OrderBy(item => (cellOf(item).N, cellOf(item).P));
        foreach (var key in study.Keys.OfType<ModelKey>())
        {
            sorted = sorted.ThenBy(item => places[(key, cellOf(item)[key].Text)]);
        }

        return [.. sorted];
    }
}
