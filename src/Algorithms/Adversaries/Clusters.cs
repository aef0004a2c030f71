using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Adversaries;

/// <summary>The paper's sampling in clusters: runs of the ranking, each with a pair probability of its own.</summary>
/// <param name="sizes">Relative sizes; a single one stands for <paramref name="count"/> equal clusters.</param>
/// <param name="within">One probability for all clusters, or one for each.</param>
internal sealed class Clusters(int count, double[] sizes, double[] within) : IAdversary
{
    public const int DefaultCount = 2;

    private int Count => sizes.Length > 1 ? sizes.Length : count;

    public void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        foreach (var (start, length, probability) in Layout(graph.VertexCount))
        {
            graph.AddRandomPairs(start, length, IAdversary.TopUp(p, probability), random);
        }
    }

    public double Coverage(int n, double p) => Layout(n).Sum(cluster => IAdversary.TopUp(p, cluster.Probability) * cluster.Length * cluster.Length) / n / n;

    public string? Objection(int n)
    {
        if (count != DefaultCount && count != Count)
        {
            return $"'count' is {count}, but 'sizes' has {sizes.Length} values.";
        }

        if (within.Length > 1 && within.Length != Count)
        {
            return $"'within' has {within.Length} values for {Count} clusters; give one, or one for each.";
        }

        return Count > n ? $"{Count} clusters need more than n = {n} items." : null;
    }

    private IEnumerable<(int Start, int Length, double Probability)> Layout(int n)
    {
        double total = sizes.Length > 1 ? sizes.Sum() : count, passed = 0;
        for (int cluster = 0, start = 0; cluster < Count; cluster++)
        {
            passed += sizes.Length > 1 ? sizes[cluster] : 1;
            var end = (int)Math.Round(n * passed / total);
            yield return (start, end - start, within[cluster % within.Length]);
            start = end;
        }
    }
}
