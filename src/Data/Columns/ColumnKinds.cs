using System.Text.RegularExpressions;

namespace TopK.Data.Columns;

internal enum ColumnKind
{
    Text,
    Numbers,
    Scores,
    Flags,
    Times,
    Empty,
}

/// <summary>What the sample shows a column to hold.</summary>
internal static partial class ColumnKinds
{
    public static ColumnKind KindOf(this Table table, int column) => table.Values(column).Distinct().ToList() switch
    {
        [] => ColumnKind.Empty,
        var values when AreFlags(values) => ColumnKind.Flags,
        var values when values.TrueForAll(value => Cells.IsNumber(value)) => ColumnKind.Numbers,
        var values when values.TrueForAll(Time().IsMatch) => ColumnKind.Times,
        var values when values.TrueForAll(value => ScoreCell.Share(value) is not null) => ColumnKind.Scores,
        _ => ColumnKind.Text,
    };

    /// <summary>What two columns seem to hold in place of items, if anything.</summary>
    public static string? ObjectionToItems(this Table table, int a, int b)
    {
        List<string> values = [.. table.Values(a).Union(table.Values(b))];
        if (AreFlags(values))
        {
            return "flags";
        }

        if (values.TrueForAll(Time().IsMatch))
        {
            return "dates or times";
        }

        if (table.NumbersItsRowsIn(a) || table.NumbersItsRowsIn(b))
        {
            return "row numbers";
        }

        var areSmallNumbers = values.TrueForAll(value => value.Length <= 3 && Cells.IsNumber(value));
        var areOftenEqual = table.Sample.Count(row => row[a].SequenceEqual(row[b])) > Math.Max(1, table.Sample.Count / 8);
        return areSmallNumbers && areOftenEqual ? "scores" : null;
    }

    /// <summary>Fewer than five rows could rise by one by chance.</summary>
    public static bool NumbersItsRowsIn(this Table table, int column, int leastRows = 5) => table.Sample.Count >= leastRows
        && Cells.TryParse(table.Sample[0][column], out var start)
        && table.Sample.Index().All(row => Cells.TryParse(row.Item[column], out var number) && number == start + row.Index);

    private static bool AreFlags(List<string> values) => values.Count <= 2 && values.TrueForAll(value => Cells.Truth(value) is not null);

    [GeneratedRegex(@"\A([0-9]{1,2}:[0-9]{2}|[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}[/.][0-9]{1,2}[/.][0-9]{4})([ T:].*)?\z")]
    private static partial Regex Time();
}
