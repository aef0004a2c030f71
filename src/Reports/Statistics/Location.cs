using System.Collections.Immutable;

namespace TopK.Reports.Statistics;

/// <summary>Where a value lies among a study's keys, as the reader thinks of them: p = 2·ln(n)/n is one value of p at every n.</summary>
/// <param name="GridKeysInUse">The keys that have a value here. The one that was searched over has none.</param>
internal sealed record Location(Cell Cell, decimal? LogFactor, string Estimator, ImmutableArray<GridKey> GridKeysInUse)
{
    public IEnumerable<GridKey> Keys => GridKeysInUse.Append(GridKeys.Estimator);

    /// <summary>Empty for a key whose value only follows from the others.</summary>
    public string this[GridKey key]
    {
        get
        {
            if (key == GridKeys.Estimator)
            {
                return Estimator;
            }

            if (Cell.Derives(key))
            {
                return "";
            }

            return key == GridKeys.P && LogFactor is { } factor ? $"{factor.Text()}·ln(n)/n" : Cell[key].Text;
        }
    }

    public double Number(GridKey key) => (double)Cell[key].Number;

    public Location Without(Predicate<GridKey> isLeftOut) => this with { GridKeysInUse = GridKeysInUse.RemoveAll(isLeftOut) };

    public string Describe(IEnumerable<GridKey> keys) => string.Join(", ", keys.Where(key => this[key].Length > 0).Select(key => key.Describe(this[key])));

    public string DescribeWithout(params GridKey[] keys) => Describe(Keys.Where(key => !keys.Contains(key)));
}
