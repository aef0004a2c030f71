namespace TopK.Algorithms.Spectral;

/// <summary>Runs <see cref="ConjugateGradients"/> on one matrix.</summary>
internal sealed class LaplacianSolver(ILaplacian matrix)
{
    private readonly ConjugateGradients method = new(matrix.Diagonal);

    /// <summary>Returns whether the residual fell by the given factor.</summary>
    public bool Solve(double[] b, double ridge, double reduction, double[] x, Compute compute)
    {
        foreach (var pass in method.Solve(b, ridge, reduction, x))
        {
            matrix.Multiply(pass.Input, pass.Output, compute);
        }

        return method.HasConverged;
    }
}
