namespace TopK.Reports.Statistics;

/// <summary>Chooses the points that a report's figures show of a study that is too large to draw.</summary>
internal static class Overview
{
    private const int MostSeries = 3000;

    /// <summary>Thins the key with the most values, again and again, so that what is left is still a grid and its curves keep their ends.</summary>
    public static Predicate<Point> Of(Study study)
    {
        var mostPoints = Math.Max(1, MostSeries / study.Estimators.Length / study.Rule.CellsPerQuestion);
        if (study.Points.Length <= mostPoints)
        {
            return _ => true;
        }

        List<Point> kept = [.. study.Points];
        var axis = study.Keys.OfType<NumberKey>().MaxBy(key => Values(kept, key).Count);
        while (kept.Count > mostPoints)
        {
            // The axis of the curves is worth six times as many values as any other key.
            var (key, values) = study.Keys.Select(key => (Key: key, Values: Values(kept, key))).Where(each => each.Values.Count > 1)
                .MaxBy(each => each.Values.Count / (each.Key == axis ? 6.0 : 1));
            var count = Math.Max(1, values.Count / 2);
            var spared = Enumerable.Range(0, count).Select(index => values[index * (values.Count - 1) / Math.Max(1, count - 1)]).ToHashSet();
            kept = kept.FindAll(point => spared.Contains(ValueOf(point, key)));
        }

        return kept.ToHashSet<Point>(ReferenceEqualityComparer.Instance).Contains;
    }

    private static (decimal, string) ValueOf(Point point, GridKey key) =>
        key == GridKeys.P && point.LogFactor is { } factor ? (factor, "") : (point.Cell[key].Number, point.Cell[key].Text);

    private static List<(decimal, string)> Values(List<Point> points, GridKey key) =>
    [
        .. (key == GridKeys.P ? points : points.DistinctBy(point => point.Cell[key]))
            .Select(point => ValueOf(point, key)).Distinct().OrderBy(value => value.Item1),
    ];
}
