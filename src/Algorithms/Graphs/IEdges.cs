using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Graphs;

/// <summary>What is compared: pairs, or sets of any size. The reweighting calls both edges.</summary>
internal interface IEdges
{
    int VertexCount { get; }

    int EdgeCount { get; }

    /// <summary>The most items that an edge has.</summary>
    int LargestSize { get; }

    EdgeEnds Ends { get; }

    /// <summary>Its weights are yet to be set.</summary>
    IEdgeLaplacian NewLaplacian();

    /// <summary>Takes the array itself, and a matrix of these edges to overwrite. The caller must not change them afterwards.</summary>
    IWeightedEdges Weigh(double[] weights, IEdgeLaplacian? spare = null);
}

internal interface IWeightedEdges
{
    IEdges Edges { get; }

    ReadOnlySpan<double> Weights { get; }

    /// <summary>For each item, the sum of its edges' weights.</summary>
    double[] Degrees { get; }

    double MinDegree { get; }

    double MaxDegree { get; }

    double MaxWeight { get; }

    IEdgeLaplacian Laplacian { get; }

    /// <summary>Each connected component that has an edge, with its edges' places among all.</summary>
    IEnumerable<(IEdges Part, int[] Edges)> Parts();
}
