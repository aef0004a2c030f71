using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Reweighting;

/// <summary>The matrix player of MMWU, seen through a random projection: U = exp(−η·L/2)·R.</summary>
internal sealed class Sketch(Graph graph, RandomStream random, Compute compute)
{
    private readonly MatrixExponential exponential = new(graph.Adjacency, compute);
    private readonly Block signs = new(graph.VertexCount);
    private readonly Block embedding = new(graph.VertexCount);

    /// <summary>gainsᵢⱼ ← ‖uᵢ − uⱼ‖²/‖U‖², which is ⟨Lᵢⱼ, X⟩ for the density matrix X = UUᵀ/‖U‖².</summary>
    public void EdgeGains(double[] weights, double stepSize, int columns, float[] gains)
    {
        exponential.SetWeights(weights, stepSize / 2);
        Array.Clear(gains);
        double trace = 0, firstShift = 0;
        var blocks = (columns + Block.Columns - 1) / Block.Columns;
        for (var block = 1; block <= blocks; block++)
        {
            signs.FillWithSigns(random);
            signs.Center();
            var (shift, norm) = exponential.Apply(signs, embedding);
            firstShift = block == 1 ? shift : firstShift;
            var factor = (float)PortableMath.Exp(2 * (firstShift - shift));
            trace += factor * norm * norm;
            var normalization = block == blocks ? (float)(1 / trace) : 1;
            compute.For(gains.Length, gains.Length, new Distances(graph, embedding, factor, normalization, gains));
        }
    }

    /// <summary>gainsᵢⱼ ← (gainsᵢⱼ + factor·‖uᵢ − uⱼ‖²)·normalization</summary>
    private readonly unsafe struct Distances(Graph graph, Block embedding, float factor, float normalization, float[] gains) : IRangeKernel
    {
        [MethodImpl(Kernel.Hot)]
        public void Run(int from, int to)
        {
            var rows = embedding.Rows;
            var (blockFactor, scale) = (factor, normalization);
            fixed (int* first = graph.First, second = graph.Second)
            fixed (float* output = gains)
            {
                for (nint edge = from; edge < to; edge++)
                {
                    BlockRow* a = rows + first[edge], b = rows + second[edge];
                    Vector512<float> left = a->Left - b->Left, right = a->Right - b->Right;
                    output[edge] = (output[edge] + blockFactor * Kernel.Sum(Vector512.FusedMultiplyAdd(left, left, right * right))) * scale;
                }
            }
        }
    }
}
