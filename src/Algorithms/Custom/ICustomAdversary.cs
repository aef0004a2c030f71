namespace TopK.Algorithms.Custom;

/// <summary>A monotone adversary of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomAdversary
{
    /// <summary>Returns the pairs to add. Repeats, loops and existing edges are ignored.</summary>
    /// <param name="graph">The drawn graph. Item 0 is the strongest.</param>
    /// <param name="random">The only source of chance that it may use.</param>
    IEnumerable<(int A, int B)> AddEdges(GraphData graph, Random random);
}

/// <summary>A monotone adversary of your own that says how often each pair is compared.</summary>
public interface ICustomCountedAdversary
{
    /// <summary>Returns the pairs to add. Each gets its count times L more comparisons, also if the graph has it already.</summary>
    IEnumerable<(int A, int B, int Count)> AddEdges(GraphData graph, Random random);
}

/// <summary>A monotone adversary of your own that has items ranked several at a time.</summary>
public interface ICustomSetAdversary
{
    /// <summary>Returns the sets to add, as <see cref="ICustomSetGraph.Sets"/> does.</summary>
    IEnumerable<int[]> AddSets(GraphData graph, Random random);
}
