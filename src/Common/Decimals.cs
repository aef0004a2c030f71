namespace TopK.Common;

public static class Decimals
{
    /// <summary>The one spelling of a value: no exponent and no trailing zeros.</summary>
    public static string Text(this decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);

    public static decimal Parse(string text) => decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

    public static bool IsNumber(string text) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>Rounds a computed value to a short decimal, which people can type and which hides the platform's last bit.</summary>
    public static decimal Round(double value, int significantDigits) =>
        Parse(value.ToString($"E{significantDigits - 1}", CultureInfo.InvariantCulture));
}
