using TopK.Studies.Files;

namespace TopK.Studies.Formulas;

/// <summary>A formula needs a key that still has several values, or none yet. The reader then goes through those one by one.</summary>
internal sealed class OpenKeyException(NumberKey key) : Exception
{
    public NumberKey Key => key;
}

/// <summary>Reads numbers that may be formulas of a cell's other numbers.</summary>
/// <param name="known">The keys that have their one value. Null outside any grid.</param>
internal sealed class CellScope(IReadOnlyDictionary<GridKey, KeyValue>? known = null)
{
    private const int Digits = 6;

    private static readonly Dictionary<string, NumberKey> Keys =
        GridKeys.All.OfType<NumberKey>().ToDictionary(key => key.Name, StringComparer.OrdinalIgnoreCase);

    public static NumberKey? KeyNamed(string name) => Keys.GetValueOrDefault(name);

    /// <summary>Whether a text is meant as a formula, and is not just a mistyped number.</summary>
    public static bool LooksLikeFormula(string text) =>
        !double.TryParse(text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        && (text.Any("+-*/^(".Contains) || Keys.ContainsKey(text.Trim()));

    /// <summary>As in " at n=200, L=4".</summary>
    public string Place => known is { Count: > 0 } ? $" at {string.Join(", ", known.Select(each => $"{each.Key}={each.Value}"))}" : "";

    public decimal ValueOf(NumberKey key) => known!.TryGetValue(key, out var value) ? value.Number : throw new OpenKeyException(key);

    public decimal Number(InputValue input, Bounds bounds)
    {
        if (input is not Scalar { Value: var text } || !LooksLikeFormula(text))
        {
            return input.Number(bounds);
        }

        var formula = Parse(input, text, bounds.Key);
        var exact = Formula.WithoutRounding(formula.ValueAt(name => (double)ValueOf(Keys[name])));
        if (!double.IsFinite(exact) || Math.Abs(exact) is > 1e22 or (> 0 and < 1e-22))
        {
            throw input.Error($"The formula {Words.Quoted(text)} of '{bounds.Key}' has no value{Place}, or one that is too large or too small.");
        }

        var value = bounds.IsWhole || double.IsInteger(exact) ? (decimal)exact : Decimals.Round(exact, Digits);
        var advice = bounds.IsWhole && !decimal.IsInteger(value) ? " Round it with floor or ceil." : "";
        return bounds.Allows(value) ? value : throw input.Error($"{bounds.Refusal(value)} That is {Words.Quoted(text)}{Place}.{advice}");
    }

    private Formula Parse(InputValue input, string text, string key)
    {
        try
        {
            var formula = Formula.Parse(text);
            var objection = formula switch
            {
                { IsCondition: true } => "it is a condition",
                _ when formula.Names.FirstOrDefault(name => !Keys.ContainsKey(name)) is { } unknown =>
                    $"{Words.Quoted(unknown)} is none of {string.Join(", ", Keys.Keys)}",
                { Names.Count: > 0 } when known is null => "only what stands in a grid can use the grid's numbers. A grid may have its own 'estimators'",
                _ => null,
            };
            return objection is null ? formula : throw new FormatException(objection);
        }
        catch (FormatException error)
        {
            throw input.Error($"'{key}' must be a number or a formula, and {Words.Quoted(text)} is neither{Place}: {error.Message}.");
        }
    }
}
