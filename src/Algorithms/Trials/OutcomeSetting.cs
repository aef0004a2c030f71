namespace TopK.Algorithms.Trials;

/// <summary>The values that steps 4 to 6 of a trial depend on, beyond the graph.</summary>
/// <param name="Comparisons">L.</param>
internal sealed record OutcomeSetting(int Comparisons, decimal Delta, int K, string Scores, string Link = LogisticLink.Name)
{
    /// <summary>Narrows a stream to these values. The default link leaves the streams of the first release.</summary>
    public StreamKey Identify(StreamKey key)
    {
        key = key.With(Comparisons).With(Delta).With(K).With(Scores);
        return Link == LogisticLink.Name ? key : key.With("link").With(Link);
    }
}
