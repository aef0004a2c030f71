using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>
/// Pair probabilities pᵢⱼ = p + (max − p)·aᵢ·aⱼ, where an item's popularity a is a uniform draw to the power
/// <paramref name="skew"/>. Independent pᵢⱼ would only make another G(n, p).
/// </summary>
internal sealed class NonUniform(double max, double skew) : IAdversary
{
    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        var n = graph.VertexCount;
        var popularity = Enumerable.Range(0, n).Select(_ => PortableMath.Exp(skew * PortableMath.Log(random.NextUniform()))).ToArray();
        for (var item = 0; item < n; item++)
        {
            graph.Compute.Cancellation.ThrowIfCancellationRequested();
            var picker = new RandomPicker(IAdversary.TopUp(p, max) * popularity[item], random);
            for (var other = item; picker.Advance(ref other, n);)
            {
                if (random.NextUniform() < popularity[other])
                {
                    graph.Add(item, other);
                }
            }
        }
    }

    public double Coverage(int n, double p) => IAdversary.TopUp(p, max) / ((1 + skew) * (1 + skew));
}
