namespace TopK.Data.Tables;

/// <summary>What a cell's text can be, whatever its column.</summary>
internal static class Cells
{
    private static readonly string[] Blanks = ["NA", "N/A", "NaN", "null", "none", "-", "*", "#N/A", "<NA>"];

    /// <summary>Whether a cell says that there is no value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text) => text.IsEmpty || (text.Length <= 4 && !char.IsAsciiDigit(text[0]) && IsAny(text, Blanks));

    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, out _);

    /// <summary>Takes a comma for a decimal mark, so it is for a value that is known to be under a thousand.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (text is [>= '0' and <= '9' and var digit])
        {
            value = digit - '0';
            return true;
        }

        var plain = text.ContainsAny(',', '\u2212') ? text.ToString().Replace(',', '.').Replace('\u2212', '-') : text;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>A yes or a no, as programs and spreadsheets write them. Null for anything else.</summary>
    public static bool? Truth(ReadOnlySpan<char> text)
    {
        if (IsAny(text, ["true", "t", "yes", "y", "wahr", "vrai", "verdadero"]))
        {
            return true;
        }

        if (IsBlank(text) || IsAny(text, ["false", "f", "no", "n", "falsch", "faux", "falso"]))
        {
            return false;
        }

        return TryParse(text, out var number) && number is 0 or 1 ? number == 1 : null;
    }

    public static bool IsAny(ReadOnlySpan<char> text, ReadOnlySpan<string> words)
    {
        foreach (var word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
