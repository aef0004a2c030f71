namespace TopK.Algorithms.Spectral;

/// <summary>Solves (L + ridge·I)·x = b among vectors of mean zero, by conjugate gradients scaled by the diagonal.</summary>
internal sealed class ConjugateGradients(double[] degree)
{
    private readonly double[] residual = new double[degree.Length];
    private readonly double[] scaled = new double[degree.Length];
    private readonly double[] direction = new double[degree.Length];
    private readonly double[] product = new double[degree.Length];
    private readonly double[] inverseDiagonal = new double[degree.Length];

    /// <summary>Whether the residual fell by the given factor. Otherwise x is the last iterate, still a descent direction.</summary>
    public bool HasConverged { get; private set; }

    public IEnumerable<Pass> Solve(double[] b, double ridge, double reduction, double[] x)
    {
        Start(b, ridge);
        Array.Clear(x);
        var size = ScaleResidual();
        var goal = size * reduction * reduction;
        scaled.CopyTo(direction, 0);
        for (var steps = 10L * degree.Length + 100; size > goal && steps > 0; steps--)
        {
            yield return new(PassKind.Multiply, direction, product, degree);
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

        HasConverged = size <= goal;
    }

    [MethodImpl(Kernel.Hot)]
    private void Start(double[] b, double ridge)
    {
        double imbalance = 0, volume = 0;
        for (var i = 0; i < inverseDiagonal.Length; i++)
        {
            inverseDiagonal[i] = 1 / double.MaxNative(degree[i] + ridge, 1e-100);
            imbalance += b[i];
            volume += degree[i];
        }

        // b sums to zero but for rounding, which arises at the heavy rows and is taken back from them.
        b.CopyTo(residual, 0);
        Vectors.Combine(volume > 0 ? -imbalance / volume : 0, degree, 1, residual);
    }

    [MethodImpl(Kernel.Hot)]
    private double ScaleResidual()
    {
        Vectors.Multiply(residual, inverseDiagonal, scaled);
        Vectors.Center(scaled);
        return Vectors.Dot(residual, scaled);
    }
}
