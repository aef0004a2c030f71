namespace TopK.Studies.Keys;

public sealed class NumberKey : GridKey
{
    /// <summary>The default of an optional key. Its number is 0.</summary>
    internal const string Absent = "none";

    internal NumberKey(Bounds bounds, TrialStage stage, string meaning, string? symbol = null) : base(bounds.Key, stage)
    {
        Bounds = bounds;
        Symbol = symbol ?? bounds.Key;
        AxisLabel = $"{meaning} {Symbol}";
    }

    public Bounds Bounds { get; }

    /// <summary>As the paper writes it.</summary>
    public string Symbol { get; }

    public override bool IsNumeric => true;

    public override string AxisLabel { get; }

    internal override string Meaning => $"The values of: {AxisLabel}.";

    public KeyValue Value(decimal number) => Value(number.Text());

    public override string Describe(string text) => $"{Symbol} = {text}";

    internal override int Compare(KeyValue a, KeyValue b) => a.Number.CompareTo(b.Number);

    private protected override KeyValue Parse(string text)
    {
        if (IsOptional && text == Absent)
        {
            return new(text);
        }

        var number = Decimals.Parse(text);
        return new(number.Text(), number);
    }
}
