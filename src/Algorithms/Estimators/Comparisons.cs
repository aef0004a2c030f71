using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Estimators;

/// <summary>What an estimator sees: weighted edges, and on each the share of comparisons that its first vertex won.</summary>
internal sealed class Comparisons
{
    private readonly double[] shares;

    /// <param name="shares">May run past the graph's edges, since the original graph is a prefix of the adversary's.</param>
    [MethodImpl(Kernel.Hot)]
    public Comparisons(WeightedGraph weighted, double[] shares)
    {
        Weighted = weighted;
        this.shares = shares;
        var wins = Wins = new double[weighted.Graph.VertexCount];
        int[] first = weighted.Graph.First, second = weighted.Graph.Second;
        var weights = weighted.Weights;
        for (var edge = 0; edge < weights.Length;)
        {
            // Edges come in runs with one first vertex, whose sum can stay in a register.
            var (vertex, won) = (first[edge], 0.0);
            for (; edge < weights.Length && first[edge] == vertex; edge++)
            {
                var part = weights[edge] * shares[edge];
                won += part;
                wins[second[edge]] += weights[edge] - part;
            }

            wins[vertex] += won;
        }
    }

    public WeightedGraph Weighted { get; }

    public Adjacency Adjacency => Weighted.Graph.Adjacency;

    /// <summary>Each item's weighted wins: all that the likelihood needs of the outcomes.</summary>
    public double[] Wins { get; }

    /// <summary>Whether the graph of wins is strongly connected, which is when the MLE exists.</summary>
    public bool IsStronglyConnected() =>
        Reachability.ReachesAll(Adjacency, new Result(this, won: true)) && Reachability.ReachesAll(Adjacency, new Result(this, won: false));

    /// <summary>The share that a row's item won against the neighbour in one of its slots.</summary>
    [MethodImpl(Kernel.Inline)]
    public double ShareWon(int row, int slot)
    {
        var edge = Adjacency.Edge[slot];
        return Weighted.Graph.First[edge] == row ? shares[edge] : 1 - shares[edge];
    }

    private readonly struct Result(Comparisons data, bool won) : IPassage
    {
        [MethodImpl(Kernel.Inline)]
        public bool IsOpen(int row, int slot) =>
            data.Weighted.Laplacian.SlotWeights[slot] > 0 && data.ShareWon(row, slot) != (won ? 0 : 1);
    }
}
