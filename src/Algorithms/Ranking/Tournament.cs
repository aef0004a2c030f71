using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Ranking;

/// <summary>Observed comparisons by pair: how many there were, and the share that the first item won.</summary>
internal sealed record Tournament(Graph Graph, double[] Counts, double[] Shares)
{
    /// <summary>For each edge 1 if its first item was at home, −1 if its second was, and 0 on neutral ground. A pair then has up to three edges.</summary>
    public sbyte[]? Venues { get; init; }

    /// <summary>The groups within which every item has beaten, and lost to, every other through some chain.</summary>
    public Components StrongComponents() => Components.Find(Graph.Adjacency, new HasWon(this));

    /// <summary>The groups whose items have met, directly or through others.</summary>
    public Components ConnectedComponents() => Components.Find(Graph.Adjacency, default(HasMet));

    public (Tournament Part, int[] Items) Restrict(Components components, int label) => Restrict(components.Extract(Graph, label));

    public (Tournament Part, int[] Items) Restrict(Subgraph part)
    {
        T[] Kept<T>(T[] values) => Array.ConvertAll(part.Edges, edge => values[edge]);
        return (new(part.Graph, Kept(Counts), Kept(Shares)) { Venues = Venues is null ? null : Kept(Venues) }, part.Vertices);
    }

    public (double Wins, double Losses)[] Records()
    {
        var records = new (double Wins, double Losses)[Graph.VertexCount];
        for (var edge = 0; edge < Counts.Length; edge++)
        {
            double won = Counts[edge] * Shares[edge], lost = Counts[edge] * (1 - Shares[edge]);
            ref (double Wins, double Losses) first = ref records[Graph.First[edge]], second = ref records[Graph.Second[edge]];
            (first, second) = ((first.Wins + won, first.Losses + lost), (second.Wins + lost, second.Losses + won));
        }

        return records;
    }

    private readonly struct HasMet : IPassage
    {
        public bool IsOpen(int row, int slot) => true;
    }

    private readonly struct HasWon(Tournament tournament) : IPassage
    {
        public bool IsOpen(int row, int slot)
        {
            var edge = tournament.Graph.Adjacency.Edge[slot];
            return tournament.Shares[edge] != (tournament.Graph.First[edge] == row ? 0 : 1);
        }
    }
}
