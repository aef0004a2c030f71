using System.Runtime.Intrinsics.X86;

namespace TopK.Algorithms.Numerics;

/// <summary>Masks of the attempts that are surely accepted, and of those that are surely rejected.</summary>
internal readonly record struct Verdicts(Vector256<double> IsAccepted, Vector256<double> IsRejected);

/// <summary>
/// The constants of <see cref="Binomial"/>'s rejection method for four chances, and an attempt for each. Counts are of the rarer outcome.
/// The density is only bounded here, so a close call gets no verdict.
/// </summary>
internal readonly record struct RejectionHat(
    Vector256<double> TwiceA,
    Vector256<double> B,
    Vector256<double> Mean,
    Vector256<double> Squeeze,
    Vector256<double> Height,
    Vector256<double> OverWins,
    Vector256<double> OverLosses)
{
    [MethodImpl(Kernel.Inline)]
    public static RejectionHat Of(Vector256<double> chances, double trials)
    {
        var one = Vector256<double>.One;
        var p = Vector256.MinNative(chances, one - chances);
        var deviation = Vector256.Sqrt(trials * p * (one - p));
        var b = Vector256.Create(1.15) + 2.53 * deviation;
        var quotient = Vector256.Create(4.2) / b;
        var overBoth = one / ((trials + 1) * p * (one - p));
        return new(
            TwiceA: 2 * (Vector256.Create(-0.0873) + 0.0248 * b + 0.01 * p),
            B: b,
            Mean: trials * p,
            Squeeze: Vector256.Create(0.92) - quotient,
            Height: (Vector256.Create(2.83) + quotient * (5.1 / 4.2)) * deviation,
            OverWins: overBoth * (one - p),
            OverLosses: overBoth * p);
    }

    /// <summary>Takes eight uniforms.</summary>
    /// <param name="growth">1 + 1/trials.</param>
    [MethodImpl(Kernel.Inline)]
    public Verdicts Attempt(ReadOnlySpan<double> uniforms, double trials, double growth, out Vector256<double> count)
    {
        var half = Vector256.Create(0.5);
        (count, var isSqueezed, var height, var heightsDivisor) = Propose(uniforms);
        var isOutside = Vector256.LessThan(count, default) | Vector256.GreaterThan(count, Vector256.Create(trials));
        var logHeight = RoughLog(height / heightsDivisor);

        // By Stirling's formula in count + ½, the log of the density over its mode's is minus two deviances, but for terms under 0.2/mean.
        var excess = count + (half - Mean * growth);
        Vector256<double> reach = Vector256.Create(0.7), t = Vector256.ClampNative(excess * OverWins, -reach, reach), square = t * t;
        var fall = excess * (Deviance(t) - Deviance(Vector256.ClampNative(excess * -OverLosses, -reach, reach)));
        var slack = Vector256.FusedMultiplyAdd(Vector256.Abs(excess) * 0.2, square * square, Vector256.Create(0.001) + 0.3 * OverWins);

        // Further out the true fall is steeper, since a deviance is convex. That can still reject.
        var isBounded = Vector256.LessThan(Vector256.Abs(t), reach);
        var isUnder = isSqueezed | (isBounded & Vector256.LessThan(logHeight + fall, -slack));
        var isOver = isOutside | Vector256.AndNot(Vector256.GreaterThan(logHeight + fall, slack), isSqueezed);

        var applies = Vector256.GreaterThanOrEqual(Mean, Vector256.Create(Binomial.SmallMean));
        return new(applies & Vector256.AndNot(isUnder, isOutside), applies & isOver);
    }

    /// <summary>The same for four equal chances, whose mean is not small.</summary>
    [MethodImpl(Kernel.Inline)]
    public Verdicts Attempt(ReadOnlySpan<double> uniforms, double trials, in DensityTable densities, out Vector256<double> count)
    {
        (count, var isSqueezed, var height, var heightsDivisor) = Propose(uniforms);
        var isOutside = Vector256.LessThan(count, default) | Vector256.GreaterThan(count, Vector256.Create(trials));
        var (least, most) = densities.At(count);
        var isUnder = isSqueezed | Vector256.LessThan(height, least * heightsDivisor);
        var isOver = isOutside | Vector256.AndNot(Vector256.GreaterThan(height, most * heightsDivisor), isSqueezed);
        return new(Vector256.AndNot(isUnder, isOutside), isOver);
    }

    /// <summary>(1 + t)·ln(1 + t) − t, over t. While |t| ≤ 0.7, the terms left out are under t⁴/9.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector256<double> Deviance(Vector256<double> t) =>
        t * Vector256.FusedMultiplyAdd(t, Vector256.FusedMultiplyAdd(t, Vector256.Create(1.0 / 12), Vector256.Create(-1.0 / 6)), Vector256.Create(0.5));

    /// <summary>To within 2e-4.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector256<double> RoughLog(Vector256<double> x)
    {
        var (one, (mantissa, twos)) = (Vector256<double>.One, PortableMath.Split(x));
        var s = (mantissa - one) / (mantissa + one);
        var series = Vector256.FusedMultiplyAdd(s * s, Vector256.FusedMultiplyAdd(s, s * 0.4, Vector256.Create(2.0 / 3)), Vector256.Create(2.0));
        return Vector256.FusedMultiplyAdd(s, series, twos * 0.6931471805599453);
    }

    [MethodImpl(Kernel.Inline)]
    private static (Vector256<double> U, Vector256<double> V) Pairs(ReadOnlySpan<double> eight)
    {
        Vector256<double> low = Vector256.Create(eight), high = Vector256.Create(eight[4..]);
        return Avx2.IsSupported
            ? (Avx2.Permute4x64(Avx.UnpackLow(low, high), 0b11_01_10_00), Avx2.Permute4x64(Avx.UnpackHigh(low, high), 0b11_01_10_00))
            : (Vector256.Create(low[0], low[2], high[0], high[2]), Vector256.Create(low[1], low[3], high[1], high[3]));
    }

    [MethodImpl(Kernel.Inline)]
    private (Vector256<double> Count, Vector256<double> IsSqueezed, Vector256<double> Height, Vector256<double> Divisor) Propose(ReadOnlySpan<double> uniforms)
    {
        var half = Vector256.Create(0.5);
        var (position, v) = Pairs(uniforms);
        var u = position - half;
        var margin = half - Vector256.Abs(u);
        return (
            Vector256.Floor((TwiceA / margin + B) * u + Mean + half),
            Vector256.GreaterThanOrEqual(margin, Vector256.Create(0.07)) & Vector256.LessThanOrEqual(v, Squeeze),
            v * Height * (margin * margin),
            TwiceA * half + B * (margin * margin));
    }
}
