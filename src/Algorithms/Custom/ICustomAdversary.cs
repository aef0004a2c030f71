namespace TopK.Algorithms.Custom;

/// <summary>A monotone adversary of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomAdversary
{
    /// <summary>Returns the pairs to add. Repeats, loops and existing edges are ignored.</summary>
    /// <param name="graph">The drawn graph. Item 0 is the strongest.</param>
    /// <param name="random">The only source of chance that it may use.</param>
    IEnumerable<(int A, int B)> AddEdges(GraphData graph, Random random);
}
