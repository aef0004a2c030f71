using System.Numerics;

namespace TopK.Algorithms.Numerics;

/// <summary>
/// Exact Binomial(trials, probability) draws in time that does not grow with the trials. This defines the draws:
/// <see cref="BitwiseBinomials"/> and <see cref="RejectionBinomials"/> make the same ones, many at a time.
/// </summary>
internal readonly struct Binomial
{
    public const int WordBits = 64, Retry = -1;
    public const double SmallMean = 10;

    private readonly int trials;
    private readonly bool mirrored;
    private readonly double p;
    private readonly double chanceOfZero;

    public Binomial(int trials, double probability)
    {
        this.trials = trials;
        mirrored = probability > 0.5;
        p = mirrored ? 1 - probability : probability;
        if (trials > WordBits && trials * p < SmallMean)
        {
            chanceOfZero = PortableMath.Exp(trials * PortableMath.LogOnePlus(-p));
        }
    }

    [MethodImpl(Kernel.Inline)]
    public int Draw(RandomStream random)
    {
        var count = trials <= WordBits ? ByBits(random) : Retry;
        while (count == Retry)
        {
            count = chanceOfZero > 0 ? ByInversion(random.NextUniform()) : ByRejection(random.NextUniform(), random.NextUniform());
        }

        return mirrored ? trials - count : count;
    }

    /// <summary>One attempt of <see cref="Draw"/> for more than <see cref="WordBits"/> trials, which takes one or two of the uniforms.</summary>
    [MethodImpl(Kernel.Inline)]
    public (int Count, int Used) Attempt(ReadOnlySpan<double> uniforms)
    {
        var (count, used) = chanceOfZero > 0 ? (ByInversion(uniforms[0]), 1) : (ByRejection(uniforms[0], uniforms[1]), 2);
        return (mirrored && count != Retry ? trials - count : count, used);
    }

    /// <summary>Compares one uniform per bit lane with p, a binary digit at a time, until every lane has differed.</summary>
    [MethodImpl(Kernel.Inline)]
    private int ByBits(RandomStream random)
    {
        var undecided = ulong.MaxValue >> (WordBits - trials);
        var below = 0UL;
        for (var digits = (ulong)(p * 18446744073709551616.0); digits != 0 && undecided != 0; digits <<= 1)
        {
            var digit = (ulong)((long)digits >> 63);
            var differing = undecided & random.NextBits();
            below |= differing & digit;
            undecided ^= differing;
        }

        return BitOperations.PopCount(below);
    }

    [MethodImpl(Kernel.Hot)]
    private int ByInversion(double rest)
    {
        var (odds, chance) = (p / (1 - p), chanceOfZero);
        for (var count = 0; chance > 0; count++)
        {
            rest -= chance;
            if (rest <= 0)
            {
                return count;
            }

            chance *= odds * (trials - count) / (count + 1);
        }

        return Retry;
    }

    /// <summary>Hörmann's transformed rejection with squeeze (BTRS, 1993), valid for a mean of 10 or more.</summary>
    [MethodImpl(Kernel.Hot)]
    private int ByRejection(double position, double v)
    {
        var deviation = Math.Sqrt(trials * p * (1 - p));
        var b = 1.15 + 2.53 * deviation;
        var a = -0.0873 + 0.0248 * b + 0.01 * p;
        var squeeze = 0.92 - 4.2 / b;
        var u = position - 0.5;
        var margin = 0.5 - Math.Abs(u);
        var count = Math.Floor((2 * a / margin + b) * u + trials * p + 0.5);
        if (count < 0 || count > trials)
        {
            return Retry;
        }

        var isSqueezed = margin >= 0.07 && v <= squeeze;
        return isSqueezed || IsUnderDensity(count, v * (2.83 + 5.1 / b) * deviation / (a / (margin * margin) + b)) ? (int)count : Retry;
    }

    /// <summary>Whether height ≤ P(count)/P(mode).</summary>
    [MethodImpl(Kernel.Hot)]
    private bool IsUnderDensity(double count, double height)
    {
        var mode = Math.Floor((trials + 1.0) * p);
        var odds = p / (1 - p);
        if (Math.Abs(count - mode) <= 24)
        {
            double above = 1, below = 1;
            for (var k = Math.Min(count, mode) + 1; k <= Math.Max(count, mode); k++)
            {
                above *= (trials - k + 1) * odds;
                below *= k;
            }

            return count > mode ? height * below <= above : height * above <= below;
        }

        // Stirling's formula, arranged as logs of ratios so that nothing large cancels.
        double rest = trials - count + 1, restAtMode = trials - mode + 1;
        return PortableMath.Log(height) <=
            (mode + 0.5) * PortableMath.Log((mode + 1) / (odds * restAtMode))
            + (trials + 1.0) * PortableMath.LogOnePlus((count - mode) / rest)
            + (count + 0.5) * PortableMath.Log(rest * odds / (count + 1))
            + StirlingError(mode + 1) + StirlingError(restAtMode) - StirlingError(count + 1) - StirlingError(rest);
    }

    /// <summary>ln Γ(x) − ((x − ½)·ln x − x + ½·ln 2π), for a whole x ≥ 1.</summary>
    private static double StirlingError(double x)
    {
        if (x < 16)
        {
            return StirlingError(x + 1) + (x + 0.5) * PortableMath.LogOnePlus(1 / x) - 1;
        }

        var square = x * x;
        return (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - 1.0 / 1680 / square) / square) / square) / x;
    }
}
