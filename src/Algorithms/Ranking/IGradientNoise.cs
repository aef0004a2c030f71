using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Ranking;

/// <summary>The covariance of a loss's gradient, where that is not a graph's Laplacian.</summary>
internal interface IGradientNoise : ILaplacian
{
    /// <summary>Whether it is itself known only by simulation.</summary>
    bool IsSampled => false;

    /// <summary>Adds a random vector that has this covariance.</summary>
    void AddRandomGradient(RandomStream random, double[] sum);
}
