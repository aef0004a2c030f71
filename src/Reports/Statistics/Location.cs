using System.Collections.Immutable;

namespace TopK.Reports.Statistics;

/// <summary>Where a value lies among a study's keys, as the reader thinks of them: p = 2·ln(n)/n is one value of p at every n.</summary>
/// <param name="GridKeysInUse">The keys that have a value here. The one that was searched over has none.</param>
internal sealed record Location(Cell Cell, decimal? LogFactor, string Estimator, ImmutableArray<GridKey> GridKeysInUse)
{
    /// <summary>The parameters that are axes of their own. Their models are named without them.</summary>
    public ImmutableArray<(ParameterKey Key, string Value)> Parameters { get; private init; } = [];

    public IEnumerable<GridKey> Keys => GridKeysInUse.Append(GridKeys.Estimator).Concat(Parameters.Select(parameter => parameter.Key));

    /// <summary>Empty for a key whose value only follows from the others.</summary>
    public string this[GridKey key]
    {
        get
        {
            if (key is ParameterKey)
            {
                return Parameters.First(parameter => parameter.Key == key).Value;
            }

            if (key is ModelKey model)
            {
                return Parameters.IsEmpty ? SpecOf(model) : ParameterKey.Rest(model, SpecOf(model), Parameters.Select(parameter => parameter.Key));
            }

            if (Cell.Derives(key))
            {
                return "";
            }

            return key == GridKeys.P && LogFactor is { } factor ? $"{factor.Text()}·ln(n)/n" : Cell[key].Text;
        }
    }

    /// <summary>NaN where a model lacks the parameter.</summary>
    public double Number(GridKey key) => key switch
    {
        ParameterKey => this[key].Length == 0 ? double.NaN : (double)Decimals.Parse(this[key]),
        _ => (double)Cell[key].Number,
    };

    public Location Along(IReadOnlyList<ParameterKey> axes) =>
        axes.Count == 0 ? this : this with { Parameters = [.. axes.Select(axis => (axis, axis.ValueIn(SpecOf(axis.Owner))))] };

    public Location With(ParameterKey axis, string value) => this with { Parameters = [.. Parameters.Select(each => each.Key == axis ? (axis, value) : each)] };

    public Location Without(Predicate<GridKey> isLeftOut) => this with { GridKeysInUse = GridKeysInUse.RemoveAll(isLeftOut) };

    public string Describe(IEnumerable<GridKey> keys) => string.Join(", ", keys.Where(key => this[key].Length > 0).Select(key => key.Describe(this[key])));

    public string DescribeWithout(params GridKey[] keys) => Describe(Keys.Where(key => !keys.Contains(key)));

    private string SpecOf(ModelKey key) => key == GridKeys.Estimator ? Estimator : Cell[key].Text;
}
