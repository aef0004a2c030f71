namespace TopK.Algorithms.Custom;

/// <summary>True scores of your own with no forced gap, drawn in each replicate. Its constructor's arguments are parameters.</summary>
public interface ICustomTruth
{
    /// <summary>Returns n true scores, in any order. All chance must come from the generator.</summary>
    double[] Scores(int n, Random random);
}

/// <summary>A matrix of your own in place of scores and a link, drawn in each replicate. Its constructor's arguments are parameters.</summary>
public interface ICustomChances
{
    /// <summary>Returns, for each item, its chances against all n items. Those of a pair must add up to 1.</summary>
    double[][] Chances(int n, Random random);
}
