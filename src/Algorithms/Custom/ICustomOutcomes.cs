namespace TopK.Algorithms.Custom;

/// <summary>Outcomes of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomOutcomes
{
    /// <summary>Returns what the estimators are to see.</summary>
    /// <param name="honest">The comparisons as they were drawn. Item 0 is the strongest.</param>
    /// <param name="truth">The true scores, with mean zero.</param>
    /// <param name="random">The only source of chance that it may use.</param>
    OutcomeRows Observe(ComparisonData honest, double[] truth, Random random);
}

/// <summary>Rows of comparisons. A pair may have several, either way round.</summary>
/// <param name="a">One item of each row.</param>
/// <param name="b">The other.</param>
/// <param name="share">The share of each row's comparisons that the first won, with a tie as half a win.</param>
public sealed class OutcomeRows(int[] a, int[] b, double[] share)
{
    /// <summary>Each row's number of comparisons; by default 1.</summary>
    public double[]? Count { get; init; }

    /// <summary>The share of them that were tied; by default 0.</summary>
    public double[]? Ties { get; init; }

    /// <summary>Further values of each row, such as its judge, for your estimators. They must hold whichever way round the row is.</summary>
    public Dictionary<string, double[]> Columns { get; } = [];

    /// <summary>Values of each row that are the first item's lead, such as a margin. Their signs turn with the row.</summary>
    public Dictionary<string, double[]> Leads { get; } = [];

    /// <summary>Values of each item, such as a covariate.</summary>
    public Dictionary<string, double[]> Items { get; } = [];

    internal int[] A => a;

    internal int[] B => b;

    internal double[] Share => share;
}
