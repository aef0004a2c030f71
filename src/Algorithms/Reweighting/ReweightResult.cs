using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Reweighting;

/// <summary>Feasible weights, with a proof of how close their spectral gap is to the best possible.</summary>
public sealed class ReweightResult
{
    internal ReweightResult(IWeightedEdges weighted, double gap, double gapBefore, double upperBound, int rounds)
    {
        Edges = weighted;
        Gap = gap;
        GapBefore = gapBefore;
        UpperBound = Math.Max(upperBound, gap);
        Rounds = rounds;
    }

    /// <summary>The graph with its new weights.</summary>
    public WeightedGraph Weighted => (WeightedGraph)Edges;

    /// <summary>The spectral gap under the new weights; 0 for a disconnected graph.</summary>
    public double Gap { get; }

    /// <summary>The spectral gap with every weight at 1.</summary>
    public double GapBefore { get; }

    /// <summary>No feasible weights have a larger gap than this.</summary>
    public double UpperBound { get; }

    /// <summary>The share of the optimum that is proved to be reached.</summary>
    public double Ratio => UpperBound > 0 ? Gap / UpperBound : 1;

    /// <summary>The rounds of MMWU; 0 if no degree was above the cap.</summary>
    public int Rounds { get; }

    /// <summary>The pairs or the sets with their new weights. Only pairs come through the public interface.</summary>
    internal IWeightedEdges Edges { get; }
}
