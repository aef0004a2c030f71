namespace TopK.Algorithms.Custom;

/// <summary>An estimator of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomEstimator
{
    /// <summary>The edges that it is given.</summary>
    EstimatorGraph Graph => EstimatorGraph.Full;

    /// <summary>Whether its strengths estimate θ up to a shift, so that their errors are worth reporting.</summary>
    bool IsLogScale => false;

    /// <summary>Returns a finite number for each item, higher for better.</summary>
    double[] Estimate(ComparisonData data);
}

/// <summary>The edges and weights that an estimator works on.</summary>
public enum EstimatorGraph
{
    /// <summary>Every edge, the adversary's too.</summary>
    Full,

    /// <summary>The edges from before the adversary.</summary>
    Original,

    /// <summary>Every edge, with the weight from the reweighting.</summary>
    Reweighted,
}
