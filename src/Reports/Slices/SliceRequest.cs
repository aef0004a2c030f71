using TopK.Studies.Files;

namespace TopK.Reports.Slices;

/// <summary>A figure as a user asks for it, in the words of <c>topk plot</c> and of the page's address. Null leaves a choice to the default.</summary>
public sealed record SliceRequest(IReadOnlyDictionary<string, string> Choices)
{
    public static IReadOnlyList<(string Name, string Value, string Description)> Flags { get; } =
    [
        ("where", "KEY=VALUE,...", "Keep these values, as in adversary=hubs,n=200. A key may have several: n=100,200."),
        ("x", "KEY", "The key along the axis."),
        ("y", "MEASURE", "A mean of summary.csv, such as exact or l2; or threshold, comparisons or observed_comparisons."),
        ("by", "KEY,...", "A curve for each value."),
        ("panels", "KEY,...", "A panel for each value."),
        ("versus", "ESTIMATOR", "Draw paired differences from it, or ratios of thresholds. For those, 'theory' is each estimator's own."),
        ("over", "KEY", "Of a plain grid's thresholds: L, p or delta."),
        ("target", "P", "Of a plain grid's thresholds: one of the study's targets."),
    ];

    public string? this[string flag] => Choices.GetValueOrDefault(flag);

    public static SliceRequest From(Func<string, string?> given) =>
        new(Flags.Where(flag => !string.IsNullOrWhiteSpace(given(flag.Name))).ToDictionary(flag => flag.Name, flag => given(flag.Name)!.Trim()));

    public string Command(string study, string verb = "plot") => $"topk {verb} {Words.ForShell(study)}"
        + string.Concat(Flags.Where(flag => this[flag.Name] is not null).Select(flag => $" --{flag.Name} {Words.ForShell(this[flag.Name]!)}"));

    internal Scalar? Input(string flag) => this[flag] is { } text ? new(new($"--{flag}", Line: null), text) : null;
}
