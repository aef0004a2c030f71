using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Trials;

/// <summary>What a trial has seen, however it came about: a row for each edge of a graph, in which a pair may have several.</summary>
/// <param name="Rows">Their counts are multiples of <paramref name="L"/>.</param>
/// <param name="Shares">Of each row's comparisons, those that its first item won, with a tie as half a win.</param>
internal sealed record Observations(CountedGraph Rows, int L, Buffer<double> Shares)
{
    /// <summary>The share of each row's comparisons that were tied. Null where none can be.</summary>
    public double[]? Ties { get; init; }

    /// <summary>Only users' estimators read these.</summary>
    public IReadOnlyList<ObservedColumn> Columns { get; init; } = [];

    public Graph Graph => Rows.Graph;

    public double CountOf(int row) => Rows.Counts is null ? L : Math.Round(L * Rows.Counts[row]);

    public double TiesOf(int row) => Ties?[row] ?? 0;
}

internal enum ColumnKind
{
    /// <summary>A value for each row, whichever way round the row is.</summary>
    Plain,

    /// <summary>A value for each row that is the first item's lead, so its sign turns with the row.</summary>
    Signed,

    /// <summary>A value for each item.</summary>
    ByItem,
}

internal sealed record ObservedColumn(string Name, ColumnKind Kind, double[] Values);

/// <summary>What becomes of the honest draw before any estimator sees it.</summary>
internal interface IOutcomes
{
    /// <summary>Whether it is about the top K.</summary>
    bool NeedsTop => false;

    Observations Change(Observations honest, TrueScores truth, int k, RandomStream random);
}

internal sealed class HonestOutcomes : IOutcomes
{
    public const string Name = "honest";

    public Observations Change(Observations honest, TrueScores truth, int k, RandomStream random) => honest;
}
