namespace TopK.Algorithms.Trials;

internal interface IScoreProfile
{
    /// <summary>True scores that never rise with the index, and fall by exactly delta after the first k.</summary>
    double[] Scores(int n, int k, double delta);

    /// <summary>Why the profile cannot have this gap, if it cannot.</summary>
    string? Objection(int n, double delta) => null;
}

/// <summary>The paper's profile: Δ for the top K, and 0 for the rest.</summary>
internal sealed class TwoLevelScores : IScoreProfile
{
    public double[] Scores(int n, int k, double delta)
    {
        var scores = new double[n];
        Array.Fill(scores, delta, 0, k);
        return scores;
    }
}
