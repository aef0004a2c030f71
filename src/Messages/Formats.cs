namespace TopK.Messages;

public static class Formats
{
    /// <summary>A new key, model or metric needs none of its own. Raise this when a release could misread what a newer one stores.</summary>
    public const int Latest = 4;

    /// <summary>From here on, records have checksums, and a store knows how many each study has.</summary>
    public const int Checksums = 4;

    /// <summary>What a definition states that an older reader would misread: kept estimates, its own success, no Δ or K, or a real graph of sets.</summary>
    public const int OpenTrials = 4;

    /// <summary>What any other definition states.</summary>
    public const int NamedValues = 3;
}
