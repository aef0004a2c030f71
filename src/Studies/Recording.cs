namespace TopK.Studies;

/// <summary>The metrics that a study wants, or that a batch holds.</summary>
public sealed class Recording
{
    public const string Accuracy = "accuracy", Exact = "exact", Graph = "graph";

    public Recording(IEnumerable<ModelSpec> metrics)
    {
        Metrics = [.. metrics];
        Columns = [.. Metrics.Select(Metric.Of).OfType<Metric>()];
        HasGraph = Metrics.Contains(GridKeys.Metric.Model(Graph));
    }

    /// <summary>What a study records unless it says otherwise.</summary>
    public static Recording Usual { get; } = Of([Accuracy, Exact, "linf", "l2", Graph]);

    /// <summary>What every result has.</summary>
    public static Recording Least { get; } = Of([Accuracy, Exact]);

    public ImmutableArray<ModelSpec> Metrics { get; }

    /// <summary>In the order of a result's values.</summary>
    public ImmutableArray<Metric> Columns { get; }

    public bool HasGraph { get; }

    public bool IsUsual => Metrics.SequenceEqual(Usual.Metrics);

    /// <summary>As messages name them.</summary>
    public IEnumerable<string> Identities => Metrics.Select(metric => metric.Identity);

    public static Recording Of(IEnumerable<string> identities) => new(identities.Select(GridKeys.Metric.Model));

    public bool IsJustThatOf(BatchResult result) => result.Metrics.SequenceEqual(Identities);

    public bool IsWithin(IReadOnlyList<string> other) => Identities.All(other.Contains);

    public bool LacksCodeOf(IReadOnlyList<string> other) => Of(other).Metrics.Any(metric => !metric.IsBuiltIn && !Metrics.Contains(metric));
}
