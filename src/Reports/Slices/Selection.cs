using TopK.Studies.Files;

namespace TopK.Reports.Slices;

/// <summary>Some of a study's points and estimators, as conditions such as <c>adversary=hubs,n=100,200</c> leave them.</summary>
internal sealed class Selection
{
    private const int MostListed = 12;

    private static readonly string LogFactor = Grid.LogFactors.Key;

    private readonly Study study;
    private readonly Dictionary<GridKey, List<string>> known = [];
    private readonly IReadOnlyList<ParameterKey> axes;

    private Selection(Study study, IReadOnlyList<ParameterKey> axes) =>
        (this.study, this.axes, Points, Estimators) = (study, axes, [.. study.Points], study.EstimatorNames);

    public List<Point> Points { get; private init; }

    public IReadOnlyList<string> Estimators { get; private init; }

    public List<(GridKey Key, List<string> Values)> Conditions { get; private init; } = [];

    public string Text => string.Join(',', Conditions.SelectMany(condition => condition.Values, (condition, value) => Condition(condition.Key, value)));

    /// <param name="axes">Parameters that count as keys, so that their models are named without them.</param>
    public static Selection All(Study study, params IReadOnlyList<ParameterKey> axes) => new(study, axes);

    public static bool IsOfEstimator(GridKey key) => key == GridKeys.Estimator || (key as ParameterKey)?.Owner == GridKeys.Estimator;

    /// <summary>The keys that some conditions name.</summary>
    public static IEnumerable<GridKey> KeysIn(Scalar? given, IReadOnlyList<GridKey> keys) => given is null ? [] : Split(given, keys).Select(each => each.Key);

    /// <summary>Of a model, or of one of its parameters.</summary>
    public string ValueOf(string spec, GridKey key) => key switch
    {
        ParameterKey axis => axis.ValueIn(spec),
        _ => axes.Count == 0 ? spec : ParameterKey.Rest((ModelKey)key, spec, axes),
    };

    /// <summary>A p that was given as c·ln(n)/n is one value at every n, and is spelled log-factor=c.</summary>
    public string ValueOf(Point point, GridKey key)
    {
        if (key is not NumberKey)
        {
            return ValueOf(point.Cell[OwnerOf(key)].Text, key);
        }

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
    public List<string> Values(GridKey key) =>
        known.TryGetValue(key, out var values) ? values : known[key] = [.. ValuesOf(key).Where(value => value.Length > 0).Distinct()];

    public IEnumerable<string> SpecsOf(ModelKey key) => key == GridKeys.Estimator
        ? Estimators.Intersect(Points.DistinctBy(point => point.Estimators).SelectMany(point => point.Estimators).Select(spec => spec.Text))
        : Points.Select(point => point.Cell[key].Text).Distinct();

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
            List<string> spellings = [.. choices, .. choices.Select(ModelSpec.KindOf)];
            var values = condition.Select(value => InputValue.Spelling(value, spellings) ?? Canonical(given!, condition.Key, value)).Distinct().ToList();
            var absent = values.Find(
                value => !choices.Contains(value) && (condition.Key is ParameterKey || selection.Narrowed(condition.Key, [value]).Points.Count == 0));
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
        if (key is NumberKey)
        {
            var meeting = Points.FindAll(point => values.Contains(point.Cell[key].Text) || values.Contains(ValueOf(point, key)));
            return new(study, axes) { Points = meeting, Estimators = Estimators, Conditions = conditions };
        }

        var specs = Meeting(key, values);
        var points = Points.FindAll(
            point => IsOfEstimator(key) ? point.Estimators.Any(spec => specs.Contains(spec.Text)) : specs.Contains(point.Cell[OwnerOf(key)].Text));
        var estimators = IsOfEstimator(key) ? [.. Estimators.Where(specs.Contains)] : Estimators;
        return new(study, axes) { Points = points, Estimators = estimators, Conditions = conditions };
    }

    private IEnumerable<string> ValuesOf(GridKey key) => key switch
    {
        NumberKey => Points.DistinctBy(point => (point.Cell[key], key == GridKeys.P ? point.LogFactor : null, point.Cell.Derives(key)))
            .OrderBy(point => (key == GridKeys.P ? point.LogFactor : null) ?? point.Cell[key].Number)
            .Select(point => ValueOf(point, key)),
        ParameterKey axis => SpecsOf(axis.Owner).OrderBy(axis.NumberIn).Select(axis.ValueIn),
        _ => study.Parameters.InOrder((ModelKey)key, SpecsOf((ModelKey)key)).Select(spec => ValueOf(spec, key)),
    };

    private static ModelKey OwnerOf(GridKey key) => (key as ParameterKey)?.Owner ?? (ModelKey)key;

    /// <summary>
    /// A parameter's condition spares the models without it. A kind's name stands for all its models,
    /// unless it is just the spec of one and none of its parameters is an axis.
    /// </summary>
    private HashSet<string> Meeting(GridKey key, List<string> values)
    {
        var specs = SpecsOf(OwnerOf(key)).ToList();
        if (key is ParameterKey axis)
        {
            return [.. specs.Where(spec => axis.ValueIn(spec) is var value && (value.Length == 0 || values.Contains(value)))];
        }

        var kinds = axes.Any(each => each.Owner == key) ? values : [.. values.Except(specs)];
        return [.. specs.Where(spec => values.Contains(spec) || values.Contains(ValueOf(spec, key)) || kinds.Contains(ModelSpec.KindOf(spec)))];
    }

    private string Canonical(Scalar given, GridKey key, string value) => value.StartsWith(LogFactor + "=", StringComparison.Ordinal)
        ? $"{LogFactor}={(given with { Value = value[(LogFactor.Length + 1)..] }).Number(LogFactor).Text()}"
        : CellSelector.Canonical(given with { Value = value }, key, KeyValuesOf(key));

    private IEnumerable<KeyValue> KeyValuesOf(GridKey key) =>
        key == GridKeys.Estimator ? Points.SelectMany(point => point.Estimators) : Points.Select(point => point.Cell[key]);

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
