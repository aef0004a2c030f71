namespace TopK.Studies;

/// <summary>The metrics that a study wants, or that a batch holds.</summary>
public sealed class Recording
{
    public const string Accuracy = "accuracy", Exact = "exact", Graph = "graph";

    public Recording(IReadOnlyList<string> specs) => (Specs, Columns) = (specs, [.. specs.Select(Metric.Of).OfType<Metric>()]);

    /// <summary>What a study records unless it says otherwise.</summary>
    public static IReadOnlyList<string> Usual { get; } = [Accuracy, Exact, "linf", "l2", Graph];

    public IReadOnlyList<string> Specs { get; }

    /// <summary>In the order of a result's values.</summary>
    public ImmutableArray<Metric> Columns { get; }

    public bool HasGraph => Specs.Contains(Graph);

    public static IReadOnlyList<string> Of(StudyData study) => study.Metrics.Count > 0 ? study.Metrics : Usual;

    public bool IsJustThatOf(BatchResult result) => result.Metrics.SequenceEqual(Specs);

    public bool IsWithin(IReadOnlyList<string> other) => Specs.All(other.Contains);

    /// <summary>Whether the other has a user's metric that this lacks. Trials that failed under the other might then succeed under this.</summary>
    public bool LacksCodeOf(IReadOnlyList<string> other) => other.Any(spec => Attachments.Specs.FileOf(spec) is not null && !Specs.Contains(spec));
}
