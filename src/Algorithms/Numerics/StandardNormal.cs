namespace TopK.Algorithms.Numerics;

/// <summary>The normal distribution from <see cref="PortableMath"/> alone, so that its bits are the same everywhere.</summary>
internal static class StandardNormal
{
    // Where the series starts to cancel, and the continued fraction converges quickly.
    private const double TailStart = 3;
    private const int FractionDepth = 60;

    private static readonly double DensityAtZero = 1 / Math.Sqrt(2 * Math.PI);

    /// <summary>Φ(z), to a relative error of 1e-12.</summary>
    [MethodImpl(Kernel.Hot)]
    public static double Cdf(double z)
    {
        var density = DensityAtZero * PortableMath.Exp(-z * z / 2);
        if (Math.Abs(z) < TailStart)
        {
            return 0.5 + density * OddSeries(z);
        }

        var tail = density * MillsRatio(Math.Abs(z));
        return z < 0 ? tail : 1 - tail;
    }

    /// <summary>φ(z)/Φ(z), also where both are too small to hold.</summary>
    public static double DensityOverCdf(double z) =>
        z <= -TailStart ? 1 / MillsRatio(-z) : DensityAtZero * PortableMath.Exp(Math.Max(-700, -z * z / 2)) / Cdf(Math.Min(z, 30));

    /// <summary>The z ≥ 0 that is exceeded with this chance, by bisection.</summary>
    public static double UpperQuantile(double chance)
    {
        var z = 0.0;
        for (var step = 20.0; step > 1e-12; step /= 2)
        {
            z += Cdf(-(z + step)) > chance ? step : 0;
        }

        return z;
    }

    /// <summary>Two independent draws, by Marsaglia's polar method.</summary>
    [MethodImpl(Kernel.Hot)]
    public static (double First, double Second) DrawPair(RandomStream random)
    {
        while (true)
        {
            double x = 2 * random.NextUniform() - 1, y = 2 * random.NextUniform() - 1;
            var square = x * x + y * y;
            if (square < 1)
            {
                var scale = Math.Sqrt(-2 * PortableMath.Log(square) / square);
                return (x * scale, y * scale);
            }
        }
    }

    /// <summary>z + z³/3 + z⁵/(3·5) + …</summary>
    [MethodImpl(Kernel.Inline)]
    private static double OddSeries(double z)
    {
        double sum = 0, term = z;
        for (var odd = 3; sum + term != sum; odd += 2)
        {
            sum += term;
            term *= z * z / odd;
        }

        return sum;
    }

    /// <summary>Laplace's 1/(z + 1/(z + 2/(z + 3/(z + …)))).</summary>
    [MethodImpl(Kernel.Inline)]
    private static double MillsRatio(double z)
    {
        var denominator = z;
        for (var level = FractionDepth; level > 0; level--)
        {
            denominator = z + level / denominator;
        }

        return 1 / denominator;
    }
}
