using TopK.Studies.Formulas;

namespace TopK.Studies.Files;

/// <summary>Reads the values of a numeric grid key: numbers, formulas or ranges. Steps are decimal, so 0.1 + 0.2 is 0.3.</summary>
internal static class ValueList
{
    private const int ComputedDigits = 6;

    public static List<decimal> Read(InputValue input, Bounds bounds, ReadingContext context, int mostValues = Limits.ValuesPerKey)
    {
        if (input is Sequence { Joined: { } text } list && list.Values.OfType<Scalar>().Any(item => CellScope.LooksLikeFormula(item.Value)))
        {
            input = new Scalar(input.Place, text);
        }

        var values = new List<decimal>();
        foreach (var item in input.Items(bounds.Key))
        {
            values.AddRange(item is Map range ? Range(range, bounds, context.Scope) : [context.Scope.Number(item, bounds)]);
            RefuseTooMany(values.Count, mostValues, input, bounds);
        }

        return context.Repeats.Distinct(values, input);
    }

    private static IEnumerable<decimal> Range(Map input, Bounds bounds, CellScope scope)
    {
        if (input.Find("log-factor") is not null)
        {
            throw input.Error("A log-factor must be the whole value of 'p', as in p: {log-factor: [2, 4]}. Plain values of p go in a grid of their own.");
        }

        var range = input.Fields($"The range of '{bounds.Key}'", FileKeys.Range(bounds).Names());
        decimal from = scope.Number(range.Required("from"), bounds), to = scope.Number(range.Required("to"), bounds);
        var isLog = range["scale"]?.Choice("scale", FileKeys.Scales) == "log";
        if (from > to)
        {
            throw input.Error($"The range of '{bounds.Key}' is empty: 'from' is {from.Text()} and 'to' is {to.Text()}.");
        }

        if ((range["step"] is null) == (range["count"] is null) || (isLog && range["count"] is null))
        {
            throw input.Error($"The range of '{bounds.Key}' needs either 'step' or 'count', and on a log scale 'count'.");
        }

        if (range["step"] is { } givenStep)
        {
            var step = scope.Number(givenStep, FileKeys.Step(bounds));
            RefuseTooMany((double)(to - from) / (double)step + 0.5, Limits.ValuesPerKey, input, bounds);
            return Enumerable.Range(0, (int)decimal.Floor((to - from) / step) + 1).Select(i => from + i * step);
        }

        var steps = (int)range.Required("count").Number(new Bounds("count", from == to ? 1 : 2, Limits.ValuesPerKey, IsWhole: true)) - 1;
        if (isLog && from == 0)
        {
            throw input.Error($"A log scale of '{bounds.Key}' cannot start at 0.");
        }

        var inner = Enumerable.Range(1, Math.Max(0, steps - 1)).Select(i => Math.Clamp(Between((double)i / steps), from, to));
        return steps == 0 ? [from] : [from, .. inner, to];

        decimal Between(double share)
        {
            var value = isLog ? (double)from * Math.Pow((double)to / (double)from, share) : (double)from + share * (double)(to - from);
            return bounds.IsWhole
                ? decimal.Round(Decimals.Round(value, 12), MidpointRounding.AwayFromZero)
                : Decimals.Round(value, isLog ? ComputedDigits : 12);
        }
    }

    private static void RefuseTooMany(double count, int most, InputValue input, Bounds bounds)
    {
        if (count > most)
        {
            throw input.Error($"'{bounds.Key}' has more than {Words.Number(most)} values, which is the limit for one key.");
        }
    }
}
