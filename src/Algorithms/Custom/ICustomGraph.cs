namespace TopK.Algorithms.Custom;

/// <summary>A base graph of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomGraph
{
    /// <summary>Returns the pairs that are compared. Repeats and loops are ignored.</summary>
    /// <param name="n">The number of items. Item 0 is the strongest.</param>
    /// <param name="p">The share of all pairs to expect. The degree cap, n²pL and the memory of a trial are reckoned from it.</param>
    /// <param name="random">The only source of chance that it may use.</param>
    IEnumerable<(int A, int B)> Edges(int n, double p, Random random);
}

/// <summary>A base graph of your own whose pairs are compared unequally often.</summary>
public interface ICustomCountedGraph
{
    /// <summary>As <see cref="ICustomGraph.Edges"/>. A pair gets its count times L comparisons, and the counts of repeats add up.</summary>
    IEnumerable<(int A, int B, int Count)> Edges(int n, double p, Random random);
}

/// <summary>A base graph of your own whose items are ranked several at a time.</summary>
public interface ICustomSetGraph
{
    /// <summary>Returns sets of 2 to 1,000 different items. Each is ranked L times, as often as it is returned.</summary>
    IEnumerable<int[]> Sets(int n, double p, Random random);
}
