namespace TopK.Reports.Printed;

/// <summary>Shows as many digits of a number as its error leaves meaningful.</summary>
internal static class Rounding
{
    private const int MostDecimals = 9;
    private const double LargestPlain = 1e12;

    /// <summary>Both end at the error's first digit, or at its second where the first is 1 or 2. Without an error, the value has six digits.</summary>
    public static (string Value, string Error) ByError(double value, double error)
    {
        // An error of this size is the rounding of a constant.
        if (!double.IsFinite(error) || error <= 1e-12 * Math.Abs(value))
        {
            return (Text(value, "G6"), "");
        }

        var lastPlace = (int)Math.Floor(Math.Log10(error));
        if (error < 2.95 * Math.Pow(10, lastPlace))
        {
            lastPlace--;
        }

        if (-lastPlace > MostDecimals || Math.Max(Math.Abs(value), error) >= LargestPlain)
        {
            return (Scientific(value, lastPlace), Scientific(error, lastPlace));
        }

        var format = $"N{Math.Max(0, -lastPlace)}";
        return (Text(Round(value, lastPlace), format), Text(Round(error, lastPlace), format));
    }

    private static double Round(double value, int lastPlace) => Math.Round(value / Math.Pow(10, lastPlace)) * Math.Pow(10, lastPlace);

    private static string Scientific(double value, int lastPlace)
    {
        var rounded = Round(value, lastPlace);
        if (rounded == 0)
        {
            return "0";
        }

        var decimals = (int)Math.Floor(Math.Log10(Math.Abs(rounded)) + 1e-9) - lastPlace;
        return Text(rounded, $"0.{new string('0', decimals)}e0");
    }

    // Adding zero turns −0 into 0.
    private static string Text(double value, string format) => Words.Number(value + 0.0, format).Replace('-', '−');
}
