using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using TopK.Algorithms.Numerics;

namespace TopK.Bench;

/// <summary>The least that one of the kernels' scarce operations costs on this machine, with its data in the first-level cache.</summary>
public class MachineLimits
{
    private const int Count = 256;

    private readonly byte[] memory = GC.AllocateArray<byte>(32 * (Count + 1), pinned: true);
    private readonly Vector256<double>[] divisors = [.. Enumerable.Range(3, Count).Select(value => Vector256.Create((double)value))];
    private readonly double[] uniforms = new double[Count];
    private readonly RandomStream random = StreamKey.Of(1).Open();

    [Benchmark(OperationsPerInvoke = Count)]
    public Vector256<long> VectorLoad()
    {
        Vector256<long> a = default, b = default, c = default, d = default;
        var padding = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 31);
        for (var rest = MemoryMarshal.Cast<byte, Vector256<long>>(memory.AsSpan(padding, 32 * Count)); rest.Length >= 8; rest = rest[8..])
        {
            (a, b, c, d) = (a + (rest[0] + rest[4]), b + (rest[1] + rest[5]), c + (rest[2] + rest[6]), d + (rest[3] + rest[7]));
        }

        return a + b + c + d;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public Vector256<double> DivisionOfFour()
    {
        Vector256<double> sum = default;
        foreach (var divisor in divisors)
        {
            sum += Vector256<double>.One / divisor;
        }

        return sum;
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void RandomWord() => random.Fill(uniforms);
}
