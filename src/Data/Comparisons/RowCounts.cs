namespace TopK.Data.Comparisons;

/// <param name="Columns">The columns that were used, as the flags that name them.</param>
public sealed record RowCounts(string Columns, long Used, long Ties, long SelfComparisons, long Unplayed, long OtherLines)
{
    internal string Describe()
    {
        string?[] parts =
        [
            $"Read {Words.Count(Used, "row")}",
            Ties > 0 ? $"{Words.Count(Ties, "tie")} among them, as half a win each" : null,
            SelfComparisons > 0 ? $"skipped {Words.Count(SelfComparisons, "self-comparison")}" : null,
            Unplayed > 0 ? $"skipped {Words.Count(Unplayed, "unplayed fixture")}" : null,
            OtherLines > 0 ? $"skipped {Words.Count(OtherLines, "line")} of titles or comments" : null,
        ];
        return string.Join("; ", parts.OfType<string>()) + ".";
    }
}
