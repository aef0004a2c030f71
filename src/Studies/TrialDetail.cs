namespace TopK.Studies;

/// <param name="Weight">From the reweighting, or NaN where no estimator uses one.</param>
/// <param name="IsAdded">Whether the adversary added it.</param>
public readonly record struct EdgeDetail(int A, int B, double WinsOfA, double WinsOfB, double Weight, bool IsAdded);

/// <summary>One item of a ranking that was seen so many times.</summary>
/// <param name="Place">From 1. The unranked rest share the last.</param>
/// <param name="Weight">That of the set, as for an edge.</param>
public readonly record struct EntrantDetail(int Ranking, int Set, int Item, int Place, double Count, double Weight, bool IsAdded);

/// <summary>What happens inside one trial, of which a result keeps only the scores.</summary>
/// <param name="Truth">The centred true scores.</param>
/// <param name="Estimates">Each estimator's scores, in the order in which they were asked for.</param>
public sealed record TrialDetail(IEnumerable<EdgeDetail> Edges, IReadOnlyList<double> Truth, IReadOnlyList<IReadOnlyList<double>> Estimates)
{
    /// <summary>In place of the edges, where the trial has sets of more than two.</summary>
    public IEnumerable<EntrantDetail>? Entrants { get; init; }
}
