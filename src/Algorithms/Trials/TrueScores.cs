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

    /// <summary>Set where the truth is a matrix: each item's chance against each other. The scores are then the mean chances, and no θ.</summary>
    public double[][]? Chances { get; private init; }

    /// <summary>Numbers the items by their mean chances against the others.</summary>
    public static TrueScores OfChances(double[][] given)
    {
        // Items whose chances differ only in their order must not differ by the rounding of a sum.
        double[] means = [.. given.Select((row, item) => Math.Round(row.Where((_, other) => other != item).Order().Average(), 12))];
        int[] order = [.. Enumerable.Range(0, given.Length).OrderByDescending(item => means[item])];
        return new(Array.ConvertAll(order, item => means[item]))
        {
            Chances = Array.ConvertAll(order, item => Array.ConvertAll(order, other => given[item][other])),
        };
    }
}
