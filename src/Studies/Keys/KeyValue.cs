namespace TopK.Studies.Keys;

/// <summary>One value of a grid key.</summary>
/// <param name="Text">Its one spelling: a plain decimal, or a model's spec such as <c>hubs:count=20</c>.</param>
/// <param name="Number">0 for a model.</param>
public sealed record KeyValue(string Text, decimal Number = 0)
{
    private readonly int hash = Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>Stands for a key that has no value here.</summary>
    public static KeyValue None { get; } = new("");

    public bool Equals(KeyValue? other) => Text == other?.Text;

    public override int GetHashCode() => hash;

    public override string ToString() => Text;
}
