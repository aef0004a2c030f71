using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Reweighting;

/// <summary>One step of a Chebyshev recurrence in (L − center·I), and the coefficient of its term in the series.</summary>
internal readonly record struct ChebyshevStep(float Center, float Scale, float Coefficient, Vector512<float> Mean);

/// <summary>A single-precision Laplacian that multiplies 16 columns at once, and skips edges of weight zero.</summary>
internal sealed unsafe class BlockLaplacian(Adjacency adjacency)
{
    private const int EntriesPerStep = 4;

    private readonly Entry[] entries = new Entry[adjacency.SlotCount];
    private readonly int[] ends = new int[adjacency.RowCount];
    private readonly float[] degrees = new float[adjacency.RowCount];

    public float MaxDegree { get; private set; }

    private Adjacency Adjacency => adjacency;

    public void SetWeights(double[] edgeWeights, double scale, Compute compute)
    {
        compute.For(ends.Length, entries.Length, new Compaction(this, edgeWeights, scale));
        MaxDegree = degrees.Max();
    }

    /// <summary>
    /// older ← scale·(L − center·I)·newer − older, and series += coefficient·older. The mean of
    /// <paramref name="newer"/> is sent to 0, so that rounding cannot grow along the all-ones direction.
    /// </summary>
    public void Step(in ChebyshevStep step, Block newer, Block older, Block series, Compute compute) =>
        compute.For(ends.Length, entries.Length, new Recurrence(this, step, newer, older, series));

    /// <summary>Offset is the neighbour's row in a <see cref="Block"/>, in bytes.</summary>
    private readonly record struct Entry(uint Offset, float Weight);

    private readonly struct Compaction(BlockLaplacian matrix, double[] edgeWeights, double scale) : IRangeKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run(int from, int to)
        {
            var adjacency = matrix.Adjacency;
            fixed (Entry* entries = matrix.entries)
            fixed (int* neighbor = adjacency.Neighbor, edge = adjacency.Edge)
            fixed (double* weights = edgeWeights)
            {
                for (var row = from; row < to; row++)
                {
                    nint kept = adjacency.Start[row];
                    var degree = 0.0;
                    for (nint slot = kept, end = adjacency.End(row); slot < end; slot++)
                    {
                        var weight = weights[edge[slot]] * scale;
                        entries[kept] = new((uint)neighbor[slot] * (uint)sizeof(Vector512<float>), (float)weight);
                        kept += BitConverter.DoubleToInt64Bits(weight) != 0 ? 1 : 0;
                        degree += weight;
                    }

                    for (; kept % EntriesPerStep != 0; kept++)
                    {
                        entries[kept] = default;
                    }

                    matrix.ends[row] = (int)kept;
                    matrix.degrees[row] = (float)degree;
                }
            }
        }
    }

    private readonly struct Recurrence(BlockLaplacian matrix, ChebyshevStep step, Block newer, Block older, Block series) : IRangeKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run(int from, int to)
        {
            Vector512<float>* x = newer.Rows, y = older.Rows, sum = series.Rows;
            var (center, scale, coefficient) = (step.Center, Vector512.Create(step.Scale), Vector512.Create(step.Coefficient));
            var deflation = step.Mean * center;
            fixed (Entry* entries = matrix.entries)
            fixed (int* starts = matrix.Adjacency.Start, ends = matrix.ends)
            fixed (float* degrees = matrix.degrees)
            {
                for (nint row = from; row < to; row++)
                {
                    Vector512<float> a = default, b = default, c = default, d = default;
                    for (Entry* entry = entries + starts[row], end = entries + ends[row]; entry < end; entry += EntriesPerStep)
                    {
                        a = Accumulate(entry, x, a);
                        b = Accumulate(entry + 1, x, b);
                        c = Accumulate(entry + 2, x, c);
                        d = Accumulate(entry + 3, x, d);
                    }

                    var shifted = Vector512.FusedMultiplyAdd(Vector512.Create(degrees[row] - center), x[row], deflation) - (a + b + (c + d));
                    var term = Vector512.FusedMultiplyAdd(scale, shifted, -y[row]);
                    y[row] = term;
                    sum[row] = Vector512.FusedMultiplyAdd(coefficient, term, sum[row]);
                }
            }
        }

        [MethodImpl(Kernel.Inline)]
        private static Vector512<float> Accumulate(Entry* entry, Vector512<float>* x, Vector512<float> sum) =>
            Vector512.FusedMultiplyAdd(Vector512.Create(entry->Weight), *(Vector512<float>*)((byte*)x + entry->Offset), sum);
    }
}
