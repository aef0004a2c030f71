namespace TopK.Algorithms.Custom;

/// <summary>A score profile of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomScores
{
    /// <summary>Returns n true scores that never rise, with a gap of delta after the first k.</summary>
    double[] Scores(int n, int k, double delta);
}
