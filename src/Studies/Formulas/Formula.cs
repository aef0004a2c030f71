using TopK.Algorithms.Numerics;

namespace TopK.Studies.Formulas;

/// <summary>Gives a name's value.</summary>
internal delegate double Values(string name);

/// <summary>
/// Arithmetic on named numbers, with the same bits on every machine. A condition is a formula too, whose value is 1 or 0.
/// NaN stands for no value, and whatever depends on one has none.
/// </summary>
/// <param name="Text">Its one spelling.</param>
internal sealed record Formula(string Text, IReadOnlyList<string> Names, bool IsCondition, Func<Values, double> ValueAt)
{
    public const int LongestText = 200;

    // Where a result is to be whole, the digits after these are rounding.
    private const int ExactDigits = 13;

    public static IReadOnlyDictionary<string, Function> Functions { get; } = new Dictionary<string, Function>
    {
        ["log"] = new(1, x => Log(x[0])),
        ["exp"] = new(1, x => Exp(x[0])),
        ["sqrt"] = new(1, x => Math.Sqrt(x[0])),
        ["floor"] = new(1, x => Math.Floor(WithoutRounding(x[0]))),
        ["ceil"] = new(1, x => Math.Ceiling(WithoutRounding(x[0]))),
        ["min"] = new(2, x => Math.Min(x[0], x[1])),
        ["max"] = new(2, x => Math.Max(x[0], x[1])),
        ["choose"] = new(2, x => Choose(x[0], x[1])),
    };

    /// <exception cref="FormatException">With a clause that says what is wrong.</exception>
    public static Formula Parse(string text) =>
        text.Length <= LongestText ? new FormulaParser(text).Parse() : throw new FormatException($"it is longer than {LongestText} characters");

    /// <summary>So that 0.1·30 is 3.</summary>
    public static double WithoutRounding(double value) =>
        double.IsFinite(value) ? double.Parse(value.ToString($"E{ExactDigits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : value;

    public static double Power(double x, double exponent)
    {
        if (!double.IsInteger(exponent) || Math.Abs(exponent) > 64)
        {
            return x == 0 && exponent > 0 ? 0 : Exp(exponent * Log(x));
        }

        var product = Enumerable.Repeat(x, (int)Math.Abs(exponent)).Aggregate(double.IsNaN(x) ? x : 1, (left, right) => left * right);
        return exponent < 0 ? 1 / product : product;
    }

    private static double Log(double x) => x > 0 && double.IsNormal(x) ? PortableMath.Log(x) : double.NaN;

    private static double Exp(double x) => x switch { < -700 => 0, <= 700 => PortableMath.Exp(x), _ => double.NaN };

    private static double Choose(double n, double k)
    {
        if (!double.IsInteger(n) || !double.IsInteger(k) || k < 0 || k > n || Math.Min(k, n - k) > 1000)
        {
            return double.NaN;
        }

        return Enumerable.Range(0, (int)Math.Min(k, n - k)).Aggregate(1.0, (ways, taken) => ways * (n - taken) / (taken + 1));
    }

    internal sealed record Function(int Arguments, Func<double[], double> Apply);
}
