using System.Runtime.Intrinsics.X86;

namespace TopK.Algorithms.Numerics;

/// <summary>
/// Draws a series of more than 64 trials. Four draws are attempted at once, on the guess that each takes the next two uniforms, and are
/// kept up to the first that fails. The density is only bounded here, so a close call is left to <see cref="Binomial"/>.
/// </summary>
internal readonly unsafe ref struct RejectionBinomials
{
    private const int Lanes = 4, BlockLength = 256, Stride = BlockLength + 2 * Lanes, UniformsAtOnce = 512;

    private readonly double trials, growth;

    // For each draw of a block. The counts are of the rarer outcome.
    private readonly double* twiceA, b, mean, squeeze, hat, overWins, overLosses, counts;

    private RejectionBinomials(int trials, double* room)
    {
        (this.trials, growth) = (trials, 1 + 1.0 / trials);
        twiceA = room;
        b = room + Stride;
        mean = room + 2 * Stride;
        squeeze = room + 3 * Stride;
        hat = room + 4 * Stride;
        overWins = room + 5 * Stride;
        overLosses = room + 6 * Stride;
        counts = room + 7 * Stride;
    }

    /// <param name="series">Its stream is not to be used again.</param>
    [MethodImpl(Kernel.Hot)]
    public static void Draw(BinomialSeries series)
    {
        var room = stackalloc double[9 * Stride];
        var sampler = new RejectionBinomials(series.Trials, room);
        var chances = new Span<double>(room + 8 * Stride, Stride);
        Span<double> uniforms = stackalloc double[Math.Min(UniformsAtOnce, 2 * series.Chances.Length + 4 * Lanes)];
        var used = uniforms.Length;
        for (var start = 0; start < series.Chances.Length; start += BlockLength)
        {
            var block = series.Chances.Span.Slice(start, Math.Min(BlockLength, series.Chances.Length - start));
            block.CopyTo(chances);
            sampler.Prepare(chances, block.Length);
            used = sampler.DrawBlock(block, uniforms, used, series.Random);
            sampler.ToShares(chances, block.Length);
            chances[..block.Length].CopyTo(block);
        }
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
        Vector256<double> low = Vector256.Create(eight), high = Vector256.Create(eight[Lanes..]);
        return Avx2.IsSupported
            ? (Avx2.Permute4x64(Avx.UnpackLow(low, high), 0b11_01_10_00), Avx2.Permute4x64(Avx.UnpackHigh(low, high), 0b11_01_10_00))
            : (Vector256.Create(low[0], low[2], high[0], high[2]), Vector256.Create(low[1], low[3], high[1], high[3]));
    }

    [MethodImpl(Kernel.Hot)]
    private void Prepare(Span<double> chances, int count)
    {
        var one = Vector256<double>.One;
        for (var i = 0; i < count; i += Lanes)
        {
            var chance = Vector256.Create<double>(chances[i..]);
            var p = Vector256.MinNative(chance, one - chance);
            var deviation = Vector256.Sqrt(trials * p * (one - p));
            var width = Vector256.Create(1.15) + 2.53 * deviation;
            (2 * (Vector256.Create(-0.0873) + 0.0248 * width + 0.01 * p)).Store(twiceA + i);
            width.Store(b + i);
            (trials * p).Store(mean + i);
            var quotient = Vector256.Create(4.2) / width;
            (Vector256.Create(0.92) - quotient).Store(squeeze + i);
            ((Vector256.Create(2.83) + quotient * (5.1 / 4.2)) * deviation).Store(hat + i);
            var overBoth = one / ((trials + 1) * p * (one - p));
            (overBoth * (one - p)).Store(overWins + i);
            (overBoth * p).Store(overLosses + i);
        }

        // No guess runs past the end.
        Vector256<double>.Zero.Store(mean + count);
    }

    /// <summary>Returns how many of the uniforms are used.</summary>
    [MethodImpl(Kernel.Hot)]
    private int DrawBlock(ReadOnlySpan<double> chances, Span<double> uniforms, int used, RandomStream random)
    {
        for (var draw = 0; draw < chances.Length;)
        {
            if (used > uniforms.Length - 2 * Lanes)
            {
                uniforms[used..].CopyTo(uniforms);
                random.Fill(uniforms[^used..]);
                used = 0;
            }

            var (accepted, rejected) = mean[draw] < Binomial.SmallMean ? default : Attempt(draw, uniforms[used..]);
            if (((accepted | rejected) & 1) == 0)
            {
                var (count, taken) = new Binomial((int)trials, Math.Min(chances[draw], 1 - chances[draw])).Attempt(uniforms[used..]);
                counts[draw] = count;
                (draw, used) = (count == Binomial.Retry ? draw : draw + 1, used + taken);
                continue;
            }

            var kept = int.TrailingZeroCount(~accepted);
            (draw, used) = (draw + kept, used + 2 * (kept + ((rejected >> kept) & 1)));
        }

        return used;
    }

    /// <summary>Writes four counts, and returns a bit for each that is surely accepted, and for each that is surely rejected.</summary>
    [MethodImpl(Kernel.Inline)]
    private (int Accepted, int Rejected) Attempt(int draw, ReadOnlySpan<double> uniforms)
    {
        var half = Vector256.Create(0.5);
        Vector256<double> slope = Vector256.Load(twiceA + draw), width = Vector256.Load(b + draw), middle = Vector256.Load(mean + draw);
        var (position, v) = Pairs(uniforms);
        var u = position - half;
        var margin = half - Vector256.Abs(u);
        var count = Vector256.Floor((slope / margin + width) * u + middle + half);
        count.Store(counts + draw);

        var isOutside = Vector256.LessThan(count, default) | Vector256.GreaterThan(count, Vector256.Create(trials));
        var isSqueezed = Vector256.GreaterThanOrEqual(margin, Vector256.Create(0.07)) & Vector256.LessThanOrEqual(v, Vector256.Load(squeeze + draw));
        var logHeight = RoughLog(v * Vector256.Load(hat + draw) * (margin * margin) / (slope * half + width * (margin * margin)));

        // By Stirling's formula in count + ½, the log of the density over its mode's is minus two deviances, but for terms under 0.2/mean.
        Vector256<double> perWin = Vector256.Load(overWins + draw), excess = count + (half - middle * growth);
        Vector256<double> reach = Vector256.Create(0.7), t = Vector256.ClampNative(excess * perWin, -reach, reach), square = t * t;
        var fall = excess * (Deviance(t) - Deviance(Vector256.ClampNative(excess * -Vector256.Load(overLosses + draw), -reach, reach)));
        var slack = Vector256.FusedMultiplyAdd(Vector256.Abs(excess) * 0.2, square * square, Vector256.Create(0.001) + 0.3 * perWin);

        // Further out the true fall is steeper, since a deviance is convex. That can still reject.
        var isBounded = Vector256.LessThan(Vector256.Abs(t), reach);
        var isUnder = isSqueezed | (isBounded & Vector256.LessThan(logHeight + fall, -slack));
        var isOver = isOutside | Vector256.AndNot(Vector256.GreaterThan(logHeight + fall, slack), isSqueezed);

        var applies = Vector256.GreaterThanOrEqual(middle, Vector256.Create(Binomial.SmallMean));
        return ((int)(applies & Vector256.AndNot(isUnder, isOutside)).ExtractMostSignificantBits(), (int)(applies & isOver).ExtractMostSignificantBits());
    }

    [MethodImpl(Kernel.Hot)]
    private void ToShares(Span<double> chances, int count)
    {
        for (var i = 0; i < count; i += Lanes)
        {
            var (mirrored, rarer) = (Vector256.GreaterThan(Vector256.Create<double>(chances[i..]), Vector256.Create(0.5)), Vector256.Load(counts + i));
            (Vector256.ConditionalSelect(mirrored, Vector256.Create(trials) - rarer, rarer) / trials).CopyTo(chances[i..]);
        }
    }
}
