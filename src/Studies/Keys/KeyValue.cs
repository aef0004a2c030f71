namespace TopK.Studies.Keys;

/// <summary>One value of a grid key: a number, or a <see cref="ModelSpec"/>.</summary>
public class KeyValue : IEquatable<KeyValue>
{
    private readonly int hash;

    internal KeyValue(string text, decimal number = 0) : this(text, identity: text) => Number = number;

    private protected KeyValue(string text, string identity)
    {
        (Text, Identity) = (text, identity);
        hash = identity.GetHashCode(StringComparison.Ordinal);
    }

    /// <summary>Stands for a key that has no value here.</summary>
    public static KeyValue None { get; } = new("");

    /// <summary>Its one spelling in tables and random streams: a plain decimal, or a model such as <c>hubs:count=20</c>.</summary>
    public string Text { get; }

    /// <summary>0 for a model.</summary>
    public decimal Number { get; }

    /// <summary>Its spelling in messages and stores, which also names the file that a model comes from.</summary>
    public string Identity { get; }

    public static bool operator ==(KeyValue? a, KeyValue? b) => a?.Identity == b?.Identity;

    public static bool operator !=(KeyValue? a, KeyValue? b) => !(a == b);

    public bool Equals(KeyValue? other) => Identity == other?.Identity;

    public sealed override bool Equals(object? obj) => Equals(obj as KeyValue);

    public sealed override int GetHashCode() => hash;

    public sealed override string ToString() => Text;
}
