namespace TopK.Algorithms.Spectral;

internal enum PassKind
{
    /// <summary>Output ← the matrix times the input.</summary>
    Multiply,

    /// <summary>The matrix ← the loss's Hessian at the input's scores, and output ← each item's expected wins there.</summary>
    Evaluate,

    /// <summary>One Gauss–Seidel sweep of the input, in place.</summary>
    Sweep,
}

/// <summary>
/// A pass over a graph's edges that a solver waits for. Solvers yield these in place of making them,
/// so that several on one graph can have theirs made at once.
/// </summary>
/// <param name="Diagonal">That of the solver's matrix.</param>
internal readonly record struct Pass(PassKind Kind, double[] Input, double[] Output, double[] Diagonal);
