using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Graphs;

/// <summary>So many uniform sets, with replacement, in equal shares of each size. Its p follows from that.</summary>
internal sealed class DrawnSets(int count, int size, int largest) : GrownGraph
{
    public const string Name = "drawn";

    public int Count => count;

    private List<SetBatch> Batches
    {
        get
        {
            var sizes = Math.Max(1, largest - size + 1);
            return [.. Enumerable.Range(0, sizes).Select(step => new SetBatch(size + step, count / sizes + (step < count % sizes ? 1 : 0)))];
        }
    }

    /// <summary>Twice an item's expected number of sets.</summary>
    public override double? Cap(int n, double p) => 2 * (long)Batches.Sum(batch => batch.Entries) / n;

    public override IReadOnlyList<SetBatch> ExpectedSets(int n, double p) => largest > 2 ? Batches : [];

    public override string? Objection(int n, double p)
    {
        if (largest < size)
        {
            return $"'largest' is {largest}, which is less than 'size'.";
        }

        return largest > n ? $"a set of {largest} needs more than n = {n} items." : null;
    }

    /// <summary>The expected share of all pairs that meet at least once.</summary>
    public double ShareOfPairs(int n)
    {
        double LogOfNeverMeeting(SetBatch batch) => batch.Count * PortableMath.LogOnePlus(-batch.Size * (batch.Size - 1.0) / (n * (n - 1.0)));
        var drawn = Batches.FindAll(batch => batch.Count > 0);
        return drawn.Exists(batch => batch.Size >= n) ? 1 : 1 - PortableMath.Exp(Math.Max(-700, drawn.Sum(LogOfNeverMeeting)));
    }

    protected override void AddEdges(GraphBuilder graph, double p, RandomStream random)
    {
        if (largest > 2)
        {
            graph.AddSets(new(UniformSets.Draw(graph.VertexCount, 0, graph.VertexCount, Batches, random, graph.Compute)));
            return;
        }

        for (var drawn = 0; drawn < count; drawn++)
        {
            var (a, other) = (random.NextBelow(graph.VertexCount), random.NextBelow(graph.VertexCount - 1));
            graph.AddCounted(a, other < a ? other : other + 1, 1);
        }
    }
}
