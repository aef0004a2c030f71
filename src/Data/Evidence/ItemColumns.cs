using System.Text.RegularExpressions;

namespace TopK.Data.Evidence;

/// <summary>What the sample says about two columns' being the items.</summary>
internal static partial class ItemColumns
{
    private const int MostColumns = 60;

    /// <summary>Two columns that draw on one set of values, the likeliest to be items first.</summary>
    public static IEnumerable<(int First, int Second)> Likeliest(Table table)
    {
        var values = table.Header.Columns.Take(MostColumns).Select(column => table.Values(column).ToHashSet()).ToList();
        var areNumbers = values.ConvertAll(set => set.All(value => Cells.IsNumber(value)));
        var sided = SidedPair.In(table.Header).Select(pair => (Math.Min(pair.First, pair.Second), Math.Max(pair.First, pair.Second))).ToHashSet();
        return
            from first in Enumerable.Range(0, values.Count)
            from second in Enumerable.Range(first + 1, values.Count - first - 1)
            let shared = values[first].Count(values[second].Contains)
            where (shared > 0 || (first, second) == (0, 1)) && SelfMeetings(table, first, second) <= table.Sample.Count / 20
            orderby shared == 0, Objection(table, first, second) is not null, areNumbers[first] || areNumbers[second], !sided.Contains((first, second)),
                shared descending
            select (first, second);
    }

    /// <summary>What they seem to hold in place of items, if anything.</summary>
    public static string? Objection(Table table, int a, int b)
    {
        List<string> values = [.. table.Values(a).Concat(table.Values(b)).Distinct()];
        if (values.Count <= 2 && values.TrueForAll(value => Cells.Truth(value) is not null))
        {
            return "flags";
        }

        if (values.TrueForAll(value => Time().IsMatch(value)))
        {
            return "dates or times";
        }

        var areSmallNumbers = values.TrueForAll(value => value.Length <= 3 && Cells.IsNumber(value));
        return IsRowNumber(table, a) || IsRowNumber(table, b) ? "row numbers"
            : areSmallNumbers && SelfMeetings(table, a, b) > Math.Max(1, table.Sample.Count / 8) ? "scores"
            : null;
    }

    /// <summary>Fewer than five rows could rise by one by chance.</summary>
    public static bool IsRowNumber(Table table, int column, int leastRows = 5) => table.Sample.Count >= leastRows
        && Cells.TryParse(table.Sample[0][column], out var start)
        && table.Sample.Index().All(row => Cells.TryParse(row.Item[column], out var number) && number == start + row.Index);

    /// <summary>A score such as 21:15 could be a time too, but not a whole column of quarter hours.</summary>
    public static bool IsTimeOfDay(Table table, int column) => table.Values(column).All(value => Clock().IsMatch(value))
        && (table.Values(column).Any(value => value.Contains(":0", StringComparison.Ordinal)) || table.Values(column).All(value => value[^1] is '0' or '5'));

    /// <summary>Whether each item has one value in those columns, as it has one seed or one id, though it comes again and again.</summary>
    public static bool DetermineValues(Table table, (int A, int B) items, (int A, int B) values) => Combinations(table, items, values) is var pairs
        && pairs.DistinctBy(pair => pair.Item).Count() == pairs.Count && 3 * pairs.Count <= 2 * table.Sample.Count;

    public static bool AreNamedBy(Table table, (int A, int B) ids, (int A, int B) texts) => Combinations(table, ids, texts) is var pairs
        && pairs.DistinctBy(pair => pair.Item).Count() == pairs.Count && pairs.DistinctBy(pair => pair.Value).Count() == pairs.Count
        && !pairs.Exists(pair => pair.Value.Length == 0 || Cells.IsNumber(pair.Value));

    private static List<(string Item, string Value)> Combinations(Table table, (int A, int B) items, (int A, int B) values) =>
    [
        .. table.Sample.Select(row => (row[items.A].ToString(), row[values.A].ToString()))
            .Union(table.Sample.Select(row => (row[items.B].ToString(), row[values.B].ToString()))),
    ];

    private static int SelfMeetings(Table table, int a, int b) => table.Sample.Count(row => row[a].SequenceEqual(row[b]));

    [GeneratedRegex(@"\A([0-9]{1,2}:[0-9]{2}|[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[/.][0-9]{1,2}[/.][0-9]{4})([ T:].*)?\z")]
    private static partial Regex Time();

    [GeneratedRegex(@"\A([01]?[0-9]|2[0-4]):[0-5][0-9]\z")]
    private static partial Regex Clock();
}
