using TopK.Algorithms.Models;

namespace TopK.Studies;

/// <summary>A number that each fit may have: a metric with a column of its own, or an estimator's extra.</summary>
/// <param name="Spec">With its file's id, for a user's metric.</param>
public sealed record Metric(string Spec, string Label, bool IsLog = false, bool IsExtra = false)
{
    /// <summary>In tables and flags. Parameters keep their minus signs.</summary>
    public string Column { get; } = Specs.KindOf(Spec).Replace('-', '_') + Specs.Plain(Spec)[Specs.KindOf(Spec).Length..];

    /// <summary>Whether it is among the columns that every release has had, which keep their places.</summary>
    public bool IsUsual => !IsExtra && OlderFormats.UsualMetrics.Contains(Spec);

    public static Metric Extra(string name) => new(name, $"mean {name}", IsExtra: true);

    /// <summary>Null for one without a column. A metric of a later release is labelled as a user's is.</summary>
    internal static Metric? Of(string spec) => Catalog.Metrics.Find(spec) switch
    {
        null => new(spec, $"mean {Specs.Plain(spec)}"),
        { Measure: null } => null,
        var builtIn => new(spec, builtIn.Label, builtIn.IsLog),
    };
}
