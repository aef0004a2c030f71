namespace TopK.Algorithms.Trials;

/// <summary>The θ of one trial, which never rises with the item.</summary>
internal sealed class TrueScores
{
    /// <param name="scores">Becomes <see cref="Centred"/>.</param>
    public TrueScores(double[] scores)
    {
        Strengths = Array.ConvertAll(scores, PortableMath.Exp);
        Vectors.Center(scores);
        Centred = scores;
    }

    public double[] Centred { get; }

    /// <summary>exp(θ), up to a common factor.</summary>
    public double[] Strengths { get; }
}
