using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace TopK.Algorithms.Numerics;

/// <summary>Chances that are to be replaced, in order, by the shares won of so many trials.</summary>
internal readonly record struct BinomialSeries(Buffer<double> Chances, int Trials, RandomStream Random);

/// <summary>Draws up to four series of at most 64 trials side by side. Each lane has its own stream, which moves only while that lane is undecided.</summary>
internal static class BitwiseBinomials
{
    /// <summary>Quicker than the lanes for one series, or for one whose chances are mostly even: those take a single word.</summary>
    /// <param name="series">Its stream is not to be used again.</param>
    [MethodImpl(Kernel.Hot)]
    public static unsafe void DrawAlone(BinomialSeries series)
    {
        var shares = stackalloc double[Binomial.WordBits + 1];
        for (var won = 0; won <= series.Trials; won++)
        {
            shares[won] = (double)won / series.Trials;
        }

        var (a, b, c, d) = series.Random.State;
        var games = Bits(series.Trials);
        foreach (ref var chance in series.Chances.Span)
        {
            if (chance == 0.5)
            {
                chance = shares[ulong.PopCount(games & RandomStream.Step(ref a, ref b, ref c, ref d))];
                continue;
            }

            ulong undecided = games, below = 0;
            for (var digits = (ulong)(double.MinNative(chance, 1 - chance) * 18446744073709551616.0); digits != 0 && undecided != 0; digits <<= 1)
            {
                var differing = undecided & RandomStream.Step(ref a, ref b, ref c, ref d);
                below |= differing & (ulong)((long)digits >> 63);
                undecided ^= differing;
            }

            chance = shares[ulong.PopCount(chance > 0.5 ? games ^ below : below)];
        }
    }

    /// <param name="series">Of equal length. Their streams are not to be used again.</param>
    [MethodImpl(Kernel.Hot)]
    public static unsafe void Draw(ReadOnlySpan<BinomialSeries> series)
    {
        // Spare lanes repeat the last series, and write what it writes.
        BinomialSeries s0 = series[0], s1 = series[Math.Min(1, series.Length - 1)], s2 = series[Math.Min(2, series.Length - 1)], s3 = series[^1];
        var (r0, r1, r2, r3) = (s0.Random.State, s1.Random.State, s2.Random.State, s3.Random.State);
        Span<Vector256<ulong>> state =
        [
            Vector256.Create(r0.A, r1.A, r2.A, r3.A), Vector256.Create(r0.B, r1.B, r2.B, r3.B),
            Vector256.Create(r0.C, r1.C, r2.C, r3.C), Vector256.Create(r0.D, r1.D, r2.D, r3.D),
        ];
        var games = Vector256.Create(Bits(s0.Trials), Bits(s1.Trials), Bits(s2.Trials), Bits(s3.Trials));
        var trials = Vector256.Create((double)s0.Trials, s1.Trials, s2.Trials, s3.Trials);

        const int BlockLength = 128;
        var block = stackalloc Vector256<ulong>[BlockLength];
        fixed (double* p0 = s0.Chances, p1 = s1.Chances, p2 = s2.Chances, p3 = s3.Chances)
        {
            for (nint start = 0, length = s0.Chances.Length; start < length; start += BlockLength)
            {
                var count = Math.Min(BlockLength, length - start);
                for (nint i = 0, at = start; i < count; i++, at++)
                {
                    block[i] = Digits(Vector256.Create(p0[at], p1[at], p2[at], p3[at]));
                }

                Play(new(block, (int)count), games, state);
                for (nint i = 0, at = start; i < count; i++, at++)
                {
                    var mirrored = Vector256.GreaterThan(Vector256.Create(p0[at], p1[at], p2[at], p3[at]), Vector256.Create(0.5));
                    var won = CountBits((ulong*)(block + i));
                    var shares = Vector256.ConditionalSelect(mirrored, trials - won, won) / trials;
                    (p0[at], p1[at], p2[at], p3[at]) = (shares[0], shares[1], shares[2], shares[3]);
                }
            }
        }
    }

    /// <summary>Replaces each chance's digits by a bit for each game won. A method of its own keeps the streams in registers.</summary>
    [MethodImpl(Kernel.Hot | MethodImplOptions.NoInlining)]
    private static void Play(Span<Vector256<ulong>> block, Vector256<ulong> games, Span<Vector256<ulong>> state)
    {
        Vector256<ulong> a = state[0], b = state[1], c = state[2], d = state[3];
        foreach (ref var draw in block)
        {
            Vector256<ulong> digits = draw, below = default, done = Vector256.Equals(digits, default), undecided = Select(done, default, games);
            while (undecided != default)
            {
                Vector256<ulong> differing = undecided & (RotateLeft(a + d, 23) + a), intoB = c ^ a, intoA = d ^ b;
                c = Select(done, c, intoB ^ (b << 17));
                b = Select(done, b, b ^ intoB);
                a = Select(done, a, a ^ intoA);
                d = Select(done, d, RotateLeft(intoA, 45));
                below = Select(digits, below | differing, below);
                digits += digits;
                undecided = Select(Vector256.Equals(digits, default), default, undecided ^ differing);
                done = Vector256.Equals(undecided, default);
            }

            draw = below;
        }

        (state[0], state[1], state[2], state[3]) = (a, b, c, d);
    }

    private static ulong Bits(int count) => ulong.MaxValue >> (Binomial.WordBits - count);

    /// <summary>The first 64 binary digits of the lesser of p and 1 − p. Adding 2⁵² leaves a whole number in a double's low bits.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector256<ulong> Digits(Vector256<double> chances)
    {
        const double Word = 1L << 32;
        var shifter = Vector256.Create((double)(1L << 52));
        var scaled = Vector256.MinNative(chances, Vector256<double>.One - chances) * Word;
        var high = Vector256.Floor(scaled);
        var low = Vector256.Floor((scaled - high) * Word);
        return ((high + shifter).AsUInt64() << 32) | ((low + shifter) ^ shifter).AsUInt64();
    }

    /// <summary>By each lane's highest bit.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector256<ulong> Select(Vector256<ulong> bits, Vector256<ulong> ifSet, Vector256<ulong> ifClear) => Avx.IsSupported
        ? Avx.BlendVariable(ifClear.AsDouble(), ifSet.AsDouble(), bits.AsDouble()).AsUInt64()
        : Vector256.ConditionalSelect((bits.AsInt64() >> 63).AsUInt64(), ifSet, ifClear);

    [MethodImpl(Kernel.Inline)]
    private static Vector256<ulong> RotateLeft(Vector256<ulong> bits, int places) => (bits << places) | (bits >>> (64 - places));

    [MethodImpl(Kernel.Inline)]
    private static unsafe Vector256<double> CountBits(ulong* words)
    {
        var counts = Vector128.Create(
            BitOperations.PopCount(words[0]), BitOperations.PopCount(words[1]), BitOperations.PopCount(words[2]), BitOperations.PopCount(words[3]));
        return Vector256.WidenLower(Vector128.ConvertToSingle(counts).ToVector256Unsafe());
    }
}
