namespace TopK.Algorithms.Custom;

/// <summary>A sampler of your own, which chooses comparisons as the outcomes come in. Its constructor's arguments are parameters.</summary>
public interface ICustomSampler
{
    /// <summary>Whether it may read <see cref="Arena.Truth"/>, as an adversary that sees outcomes does.</summary>
    bool SeesTruth => false;

    /// <summary>Compares until it returns, or until the budget ends it.</summary>
    /// <returns>Null, or its own answer for the estimator <c>sampler</c>: a number for each item, higher for better.</returns>
    double[]? Sample(Arena arena);
}
