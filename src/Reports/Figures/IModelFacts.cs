namespace TopK.Reports.Figures;

/// <summary>What figures need to know of the models, which this project does not reference.</summary>
internal interface IModelFacts
{
    /// <summary>κ = exp(θ_max − θ_min).</summary>
    double Kappa(Cell cell);

    /// <summary>The edges of replicate 0, each with whether the adversary added it. Null if the graph is too large to draw again.</summary>
    IEnumerable<(int A, int B, bool IsAdded)>? Edges(Basis basis, Cell cell);
}
