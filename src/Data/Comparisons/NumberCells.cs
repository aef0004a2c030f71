using System.Text.RegularExpressions;
using TopK.Data.Tables;

namespace TopK.Data.Comparisons;

/// <summary>Reads numbers with a decimal point or a decimal comma, and refuses those that could be either.</summary>
/// <param name="decimalMark">As the user declared it, in which case the other mark groups thousands.</param>
internal sealed partial class NumberCells(Table table, char? decimalMark)
{
    private static readonly string[] Blanks = ["", "NA", "N/A", "NaN", "null", "none", "-", "*"];

    /// <summary>Whether a cell says that there is no result.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text)
    {
        foreach (var blank in Blanks)
        {
            if (text.Equals(blank, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>For a value that is known to be under a thousand.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text.Contains(',') ? text.ToString().Replace(',', '.') : text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);

    public double Read(int column)
    {
        var text = table[column];
        var grouping = decimalMark == ',' ? '.' : ',';
        if (decimalMark is not null && text.Contains(grouping))
        {
            text = Grouped().IsMatch(text) ? text.ToString().Replace(grouping.ToString(), "", StringComparison.Ordinal) : "";
        }
        else if (decimalMark is null && (table.SuggestsDecimalComma || text.Contains(',')) && Grouped().IsMatch(text))
        {
            throw table.Error(
                $"{Words.Quoted(text)} in '{table.Header[column]}' could have a decimal mark or a thousands mark. "
                + "Say which with --decimal point or --decimal comma.");
        }

        return TryParse(text, out var value) ? value : throw table.Error($"'{table.Header[column]}' must be a number, not {Words.Quoted(table[column])}.");
    }

    public double ReadCount(int column) => Read(column) is >= 0 and <= 1e15 and var count
        ? count
        : throw table.Error($"'{table.Header[column]}' must be a count from 0 to 1e15, not {Words.Quoted(table[column])}.");

    [GeneratedRegex(@"^-?[1-9]\d{0,2}((,\d{3})+(\.\d+)?|(\.\d{3})+(,\d+)?)$")]
    private static partial Regex Grouped();
}
