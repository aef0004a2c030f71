namespace TopK.Algorithms.Custom;

/// <summary>True scores of your own that are drawn in each replicate. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomRandomScores
{
    /// <summary>Returns n true scores that never rise, with a gap of delta after the first k. All chance must come from the generator.</summary>
    double[] Scores(int n, int k, double delta, Random random);
}
