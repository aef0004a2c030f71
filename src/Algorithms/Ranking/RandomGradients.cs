using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Ranking;

/// <summary>Draws vectors whose covariance is a Laplacian plus a ridge. Each item, and each edge, adds its standard deviation with a random sign.</summary>
internal sealed class RandomGradients(Laplacian variances, double ridge)
{
    // Samples that share a pass over the edges.
    private const int Lanes = 4;

    private readonly RandomStream random = StreamKey.Of(0).Open();

    // For each item, followed by its edges to higher items: a bit for each lane.
    private readonly byte[] signs = new byte[variances.Size + variances.Adjacency.Degree.Sum(degree => (long)degree) / 2];
    private readonly Vector256<double>[] sums = new Vector256<double>[variances.Size];

    /// <param name="count">A multiple of four.</param>
    public IEnumerable<double[]> Draw(int count)
    {
        for (var sample = 0; sample < count; sample++)
        {
            var lane = sample % Lanes;
            if (lane == 0)
            {
                DrawSigns();
                AddUp();
            }

            yield return Array.ConvertAll(sums, sum => sum[lane]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void DrawSigns()
    {
        Array.Clear(signs);
        Span<double> uniforms = stackalloc double[1024];
        for (var lane = 0; lane < Lanes; lane++)
        {
            for (var start = 0; start < signs.Length; start += uniforms.Length)
            {
                var block = signs.AsSpan(start, Math.Min(uniforms.Length, signs.Length - start));
                random.Fill(uniforms[..block.Length]);
                for (var i = 0; i < block.Length; i++)
                {
                    block[i] |= (byte)((uniforms[i] > 0.5 ? 1 : 0) << lane);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private unsafe void AddUp()
    {
        var factors = stackalloc Vector256<double>[1 << Lanes];
        for (var bits = 0; bits < 1 << Lanes; bits++)
        {
            factors[bits] = Vector256.Create(1 - 2.0 * (bits & 1), 1 - (bits & 2), 1 - (bits & 4) / 2, 1 - (bits & 8) / 4);
        }

        Array.Clear(sums);
        var (adjacency, drawn) = (variances.Adjacency, 0);
        fixed (int* neighbor = adjacency.Neighbor)
        fixed (double* variance = variances.SlotWeights)
        fixed (Vector256<double>* sum = sums)
        {
            for (var row = 0; row < sums.Length; row++)
            {
                var own = sum[row] + factors[signs[drawn++]] * Math.Sqrt(ridge);
                for (int slot = adjacency.Start[row], end = adjacency.End(row); slot < end; slot++)
                {
                    if (neighbor[slot] > row)
                    {
                        var push = factors[signs[drawn++]] * Math.Sqrt(variance[slot]);
                        own += push;
                        sum[neighbor[slot]] -= push;
                    }
                }

                sum[row] = own;
            }
        }
    }
}
