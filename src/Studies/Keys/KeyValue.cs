namespace TopK.Studies.Keys;

/// <summary>One value of a grid key.</summary>
/// <param name="Text">Its one spelling: a plain decimal, or a model's spec such as <c>hubs:count=20</c>.</param>
/// <param name="Number">0 for a model.</param>
public sealed record KeyValue(string Text, decimal Number = 0)
{
    private readonly int hash = Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>Stands for a key that has no value here.</summary>
    public static KeyValue None { get; } = new("");

    /// <summary>The text, and the id of the file that it comes from, if any.</summary>
    public string Identity { get; init; } = Text;

    public bool Equals(KeyValue? other) => Identity == other?.Identity;

    public override int GetHashCode() => hash;

    public override string ToString() => Text;
}
