using System.Numerics;

namespace TopK.Algorithms.Numerics;

/// <summary>Chances that are to be replaced, in order, by the shares won of so many trials.</summary>
internal readonly record struct BinomialSeries(double[] Chances, int Trials, RandomStream Random);

/// <summary>Draws up to four series of at most 64 trials side by side. Each lane has its own stream, which moves only while that lane is undecided.</summary>
internal static class BitwiseBinomials
{
    /// <param name="series">Of equal length. Their streams are not to be used again.</param>
    [MethodImpl(Kernel.Hot)]
    public static unsafe void Draw(ReadOnlySpan<BinomialSeries> series)
    {
        // Spare lanes repeat the last series, and write what it writes.
        BinomialSeries s0 = series[0], s1 = series[Math.Min(1, series.Length - 1)], s2 = series[Math.Min(2, series.Length - 1)], s3 = series[^1];
        var (r0, r1, r2, r3) = (s0.Random.State, s1.Random.State, s2.Random.State, s3.Random.State);
        Vector256<ulong> a = Vector256.Create(r0.A, r1.A, r2.A, r3.A), b = Vector256.Create(r0.B, r1.B, r2.B, r3.B);
        Vector256<ulong> c = Vector256.Create(r0.C, r1.C, r2.C, r3.C), d = Vector256.Create(r0.D, r1.D, r2.D, r3.D);
        var games = Vector256.Create(Bits(s0.Trials), Bits(s1.Trials), Bits(s2.Trials), Bits(s3.Trials));
        var trials = Vector256.Create((double)s0.Trials, s1.Trials, s2.Trials, s3.Trials);

        // The loop in the middle ends on a branch that is often guessed wrong. Work before and after it is kept off that path, a block at a time.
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

                for (nint i = 0; i < count; i++)
                {
                    Vector256<ulong> digits = block[i], below = default, done = Vector256.Equals(digits, default), undecided = Vector256.AndNot(games, done);
                    while (undecided != default)
                    {
                        var differing = undecided & (RotateLeft(a + d, 23) + a);
                        Advance(ref a, ref b, ref c, ref d, done);
                        below |= differing & Vector256.LessThan(digits.AsInt64(), default).AsUInt64();
                        digits += digits;
                        undecided = Vector256.AndNot(undecided ^ differing, Vector256.Equals(digits, default));
                        done = Vector256.Equals(undecided, default);
                    }

                    block[i] = below;
                }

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

    [MethodImpl(Kernel.Inline)]
    private static void Advance(ref Vector256<ulong> a, ref Vector256<ulong> b, ref Vector256<ulong> c, ref Vector256<ulong> d, Vector256<ulong> done)
    {
        Vector256<ulong> intoB = c ^ a, intoA = d ^ b;
        c ^= Vector256.AndNot(a ^ (b << 17), done);
        b ^= Vector256.AndNot(intoB, done);
        a ^= Vector256.AndNot(intoA, done);
        d ^= Vector256.AndNot(d ^ RotateLeft(intoA, 45), done);
    }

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
