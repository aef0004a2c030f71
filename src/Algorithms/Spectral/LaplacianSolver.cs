namespace TopK.Algorithms.Spectral;

/// <summary>Solves (L + ridge·I)·x = b among vectors of mean zero, by conjugate gradients scaled by the diagonal.</summary>
internal sealed class LaplacianSolver(Laplacian matrix)
{
    private readonly double[] residual = new double[matrix.Size];
    private readonly double[] scaled = new double[matrix.Size];
    private readonly double[] direction = new double[matrix.Size];
    private readonly double[] product = new double[matrix.Size];
    private readonly double[] inverseDiagonal = new double[matrix.Size];

    /// <summary>Returns whether the residual fell by the given factor. Otherwise x is the last iterate, still a descent direction.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool Solve(ReadOnlySpan<double> b, double ridge, double reduction, Span<double> x, Compute compute)
    {
        double imbalance = 0, volume = 0;
        for (var i = 0; i < inverseDiagonal.Length; i++)
        {
            inverseDiagonal[i] = 1 / double.MaxNative(matrix.Degree[i] + ridge, 1e-100);
            imbalance += b[i];
            volume += matrix.Degree[i];
        }

        // b sums to zero but for rounding, which arises at the heavy rows and is taken back from them.
        x.Clear();
        b.CopyTo(residual);
        Vectors.Combine(volume > 0 ? -imbalance / volume : 0, matrix.Degree, 1, residual);
        var size = ScaleResidual();
        var goal = size * reduction * reduction;
        scaled.CopyTo(direction, 0);
        for (var steps = 10L * matrix.Size + 100; size > goal && steps > 0; steps--)
        {
            matrix.Multiply(direction, product, compute);
            if (ridge > 0)
            {
                Vectors.Combine(ridge, direction, 1, product);
            }

            var curvature = Vectors.Dot(direction, product);
            if (!(curvature > 0))
            {
                break;
            }

            Vectors.Combine(size / curvature, direction, 1, x);
            Vectors.Combine(-size / curvature, product, 1, residual);
            var next = ScaleResidual();
            Vectors.Combine(1, scaled, next / size, direction);
            size = next;
        }

        return size <= goal;
    }

    [MethodImpl(Kernel.Hot)]
    private double ScaleResidual()
    {
        Vectors.Multiply(residual, inverseDiagonal, scaled);
        Vectors.Center(scaled);
        return Vectors.Dot(residual, scaled);
    }
}
