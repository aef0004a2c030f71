using TopK.Studies.Files;

namespace TopK.Reports.Slices;

/// <summary>Some of a study's points and estimators, as conditions such as <c>adversary=hubs,n=100,200</c> leave them.</summary>
internal sealed class Selection
{
    private const int MostListed = 12;

    private static readonly string LogFactor = Grid.LogFactors.Key;

    private Selection(List<Point> points, IReadOnlyList<string> estimators, List<(GridKey Key, List<string> Values)> conditions) =>
        (Points, Estimators, Conditions) = (points, estimators, conditions);

    public List<Point> Points { get; }

    public IReadOnlyList<string> Estimators { get; }

    public List<(GridKey Key, List<string> Values)> Conditions { get; }

    public string Text => string.Join(',', Conditions.SelectMany(condition => condition.Values, (condition, value) => Condition(condition.Key, value)));

    public static Selection All(Study study) => new([.. study.Points], study.EstimatorNames, []);

    /// <summary>A p that was given as c·ln(n)/n is one value at every n, and is spelled log-factor=c.</summary>
    public static string ValueOf(Point point, GridKey key)
    {
        if (point.Cell.Derives(key))
        {
            return "";
        }

        return key == GridKeys.P && point.LogFactor is { } factor ? $"{LogFactor}={factor.Text()}" : point.Cell[key].Text;
    }

    public static string Condition(GridKey key, string value) => value.StartsWith(LogFactor + "=", StringComparison.Ordinal) ? value : $"{key}={value}";

    public static string List(List<string> values) =>
        string.Join(", ", values.Count <= MostListed ? values : [.. values.Take(MostListed - 2), "…", values[^1]]);

    /// <summary>In rising order, for a number.</summary>
    public List<string> Values(GridKey key) => key == GridKeys.Estimator
        ? [.. Estimators.Intersect(Points.DistinctBy(point => point.Estimators).SelectMany(point => point.Estimators).Select(Specs.Plain))]
        :
        [
            .. Points.DistinctBy(point => (point.Cell[key], key == GridKeys.P ? point.LogFactor : null, point.Cell.Derives(key)))
                .OrderBy(point => (key == GridKeys.P ? point.LogFactor : null) ?? point.Cell[key].Number)
                .Select(point => ValueOf(point, key)).Where(value => value.Length > 0).Distinct(),
        ];

    /// <summary>The keys along which a plain grid has thresholds.</summary>
    public List<NumberKey> Lines() => [.. GridKeys.Searchable.Where(key => Values(key).Count > 1)];

    /// <param name="keys">Those that may be named.</param>
    /// <param name="skipsEmpty">Whether a condition that nothing meets is dropped, where it would be an error.</param>
    public Selection Where(Scalar? given, IReadOnlyList<GridKey> keys, bool skipsEmpty)
    {
        var selection = this;
        foreach (var condition in given is null ? [] : Split(given, keys).GroupBy(each => each.Key, each => each.Value))
        {
            var choices = selection.Values(condition.Key);
            var values = condition.Select(value => InputValue.Spelling(value, choices) ?? Canonical(given!, condition.Key, value)).Distinct().ToList();
            var absent = values.Find(value => !choices.Contains(value) && selection.Narrowed(condition.Key, [value]).Points.Count == 0);
            if (absent is not null && !skipsEmpty)
            {
                var among = selection.Conditions.Count > 0 ? $" among those with {selection.Text}" : "";
                throw given!.Error($"No cell{among} has {Condition(condition.Key, absent)}. The choices for {condition.Key} are: {List(choices)}.");
            }

            selection = absent is null ? selection.Narrowed(condition.Key, values) : selection;
        }

        return selection;
    }

    public Selection Narrowed(GridKey key, List<string> values)
    {
        List<(GridKey, List<string>)> conditions = [.. Conditions.Where(condition => condition.Key != key), (key, values)];
        if (key == GridKeys.Estimator)
        {
            var withEstimator = Points.FindAll(point => point.Estimators.Any(spec => values.Contains(Specs.Plain(spec))));
            return new(withEstimator, [.. Estimators.Intersect(values)], conditions);
        }

        return new(Points.FindAll(point => values.Contains(point.Cell[key].Text) || values.Contains(ValueOf(point, key))), Estimators, conditions);
    }

    private static string Canonical(Scalar given, GridKey key, string value) => value.StartsWith(LogFactor + "=", StringComparison.Ordinal)
        ? $"{LogFactor}={(given with { Value = value[(LogFactor.Length + 1)..] }).Number(LogFactor).Text()}"
        : CellSelector.Canonical(given with { Value = value }, key);

    /// <summary>A part without a key of its own, such as <c>200</c> or <c>hubs:count=5</c>, is one more value of the key before it.</summary>
    private static IEnumerable<(GridKey Key, string Value)> Split(Scalar given, IReadOnlyList<GridKey> keys)
    {
        string? name = null;
        foreach (var part in given.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var halves = part.Split('=', 2, StringSplitOptions.TrimEntries);
            var hasKey = name is null || (halves.Length == 2 && !halves[0].Contains(':', StringComparison.Ordinal));
            name = hasKey ? given.Choice("key", halves[0], [.. keys.Select(key => key.Name), LogFactor]) : name;
            var value = hasKey ? halves.ElementAtOrDefault(1) ?? "" : part;
            yield return name == LogFactor ? (GridKeys.P, $"{LogFactor}={value}") : (keys.Single(key => key.Name == name), value);
        }
    }
}
