namespace TopK.Reports.Slices;

/// <summary>What a slice may decide for itself, where it would otherwise refuse a request.</summary>
public enum Leeway
{
    None,

    /// <summary>A key that is left open takes its first value.</summary>
    OpenKeys,

    /// <summary>Choices that do not fit the others are dropped too. That is for the page alone, whose controls show what is left.</summary>
    Conflicts,
}
