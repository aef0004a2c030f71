namespace TopK.Algorithms.Spectral;

/// <summary>A Laplacian that is known by its products. That of sets or rankings is never written out, since a set of s items has s² entries.</summary>
internal interface ILaplacian
{
    double[] Diagonal { get; }

    /// <summary>About how many values one product reads.</summary>
    double Work { get; }

    /// <summary>product ← L·x</summary>
    void Multiply(double[] x, double[] product, Compute compute);
}

/// <summary>The Laplacian of some pairs or sets, with weights that can be replaced.</summary>
internal interface IEdgeLaplacian : ILaplacian
{
    /// <summary>By its positive weights.</summary>
    bool IsConnected();

    void SetWeights(ReadOnlySpan<double> edgeWeights, double scale);
}
