namespace TopK.Messages;

public static class Formats
{
    /// <summary>A new key, model or metric needs none of its own. Raise this when a release could misread what a newer one stores.</summary>
    public const int Latest = 3;

    /// <summary>What a definition states, unless it has something that a reader of this format would ignore.</summary>
    public const int NamedValues = 3;
}
