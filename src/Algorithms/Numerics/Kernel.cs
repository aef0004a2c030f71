using System.Runtime.Intrinsics.X86;

namespace TopK.Algorithms.Numerics;

/// <summary>Building blocks of the vector loops. Each gives the same bits on every processor.</summary>
internal static unsafe class Kernel
{
    /// <summary>Skips the unoptimised first tier, in which vector code is a hundred times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Four plain loads. The gather instruction is several times slower on many Intel servers.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Gather(double* values, int* indices)
    {
        ulong low = ((ulong*)indices)[0], high = ((ulong*)indices)[1];
        return Vector256.Create(Pair(values + (uint)low, values + (low >> 32)), Pair(values + (uint)high, values + (high >> 32)));
    }

    /// <summary>The same for indices that lie a stride apart.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Gather(double* values, int* indices, nint stride)
    {
        var third = indices + 2 * stride;
        return Vector256.Create(Pair(values + (uint)indices[0], values + (uint)indices[stride]), Pair(values + (uint)third[0], values + (uint)third[stride]));
    }

    [MethodImpl(Inline)]
    private static Vector128<double> Pair(double* first, double* second) =>
        Sse2.IsSupported ? Sse2.LoadHigh(Sse2.LoadScalarVector128(first), second) : Vector128.Create(*first, *second);

    /// <summary>Reads four rows of four values, and writes their columns.</summary>
    [MethodImpl(Inline)]
    public static void Transpose(double* a, double* b, double* c, double* d, double* first, double* second, double* third, double* fourth)
    {
        if (!Avx.IsSupported)
        {
            Vector256.Create(a[0], b[0], c[0], d[0]).Store(first);
            Vector256.Create(a[1], b[1], c[1], d[1]).Store(second);
            Vector256.Create(a[2], b[2], c[2], d[2]).Store(third);
            Vector256.Create(a[3], b[3], c[3], d[3]).Store(fourth);
            return;
        }

        Vector256<double> Halves(double* low, double* high) => Vector256.Create(Vector128.Load(low), Vector128.Load(high));
        Vector256<double> ac = Halves(a, c), bd = Halves(b, d), laterAc = Halves(a + 2, c + 2), laterBd = Halves(b + 2, d + 2);
        Avx.UnpackLow(ac, bd).Store(first);
        Avx.UnpackHigh(ac, bd).Store(second);
        Avx.UnpackLow(laterAc, laterBd).Store(third);
        Avx.UnpackHigh(laterAc, laterBd).Store(fourth);
    }

    /// <summary>Asks for a cache line that a random access will soon need.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>Adds the lanes in a fixed order, which <c>Vector256.Sum</c> does not promise.</summary>
    [MethodImpl(Inline)]
    public static double Sum(Vector256<double> lanes)
    {
        var pair = lanes.GetLower() + lanes.GetUpper();
        return pair[0] + pair[1];
    }

    [MethodImpl(Inline)]
    public static double Max(Vector256<double> lanes) => Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]));

    [MethodImpl(Inline)]
    public static float Sum(Vector512<float> lanes) => Sum(lanes.GetLower() + lanes.GetUpper());

    [MethodImpl(Inline)]
    public static float Sum(Vector256<float> lanes)
    {
        var four = lanes.GetLower() + lanes.GetUpper();
        var two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two[0] + two[1];
    }

    /// <summary>The sums of four vectors' lanes, with a third of the shuffles of four separate sums.</summary>
    [MethodImpl(Inline)]
    public static Vector128<float> SumEach(Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d)
    {
        var halves = AddNeighbours(AddNeighbours(a, b), AddNeighbours(c, d));
        return halves.GetLower() + halves.GetUpper();
    }

    [MethodImpl(Inline)]
    private static Vector256<float> AddNeighbours(Vector256<float> a, Vector256<float> b) => Avx.IsSupported
        ? Avx.HorizontalAdd(a, b)
        : Vector256.Create(a[0] + a[1], a[2] + a[3], b[0] + b[1], b[2] + b[3], a[4] + a[5], a[6] + a[7], b[4] + b[5], b[6] + b[7]);
}
