using TopK.Algorithms.Models;
using TopK.Algorithms.Reweighting;
using TopK.Data;

namespace TopK.Studies.Schema;

/// <summary>The keys of each map in a study file. The readers accept these and no others, and the JSON Schema is made from them.</summary>
internal static class FileKeys
{
    public static Bounds Seed { get; } = new("seed", long.MinValue, long.MaxValue, IsWhole: true);

    public static Bounds Revision { get; } = new("revision", StudyRevision.First, StudyRevision.Latest, IsWhole: true);

    public static Bounds TrialCount { get; } = new("trials", 1, Limits.TrialsPerCell, IsWhole: true);

    public static Bounds HalfWidth { get; } = new("half-width", 0, 0.5m, ExcludesMin: true);

    public static Bounds RecoveryTarget { get; } = new("target", 0.01m, 0.999m);

    public static Bounds Precision { get; } = new("precision", 0.002m, 1);

    public static Bounds SearchTrials { get; } = TrialCount with { Key = "max-trials", Min = 300 };

    public static Bounds GapTarget { get; } = Bounds.Of(Catalog.GapTarget);

    public static Bounds Epsilon { get; } = Bounds.Of(Catalog.Epsilon);

    public static Bounds MaxRounds { get; } = Bounds.Of(Catalog.MaxRounds);

    public static Bounds CodeTimeout { get; } = new("code-timeout", 0.01m, 1_000_000);

    public static Bounds Priority { get; } = new("priority", 0.01m, 100);

    public static string[] GraphSharing { get; } = ["shared", "independent"];

    public static string[] Keepable { get; } = ["estimates"];

    public static string[] Scales { get; } = ["linear", "log"];

    public static FileKey[] Trials { get; } =
    [
        new(TrialCount with { Key = "min" }, "The fewest replicates of a cell."),
        new(TrialCount with { Key = "max" }, "The most replicates of a cell."),
        new(HalfWidth, "Stop once the 95 % interval of exact recovery is this narrow."),
    ];

    public static FileKey[] Search { get; } =
    [
        new("over", "The key to search along, which the grid then leaves out.", GridKeys.Searchable.Select(key => key.Name)),
        new(SearchEnd("from"), "The least value to try."),
        new(SearchEnd("to"), "The greatest value to try."),
        new(RecoveryTarget, "The probability of exact recovery to reach."),
        new(Precision, "The relative half-width of the threshold's interval."),
        new(SearchTrials, "Ends a search that finds no crossing."),
    ];

    public static FileKey[] Reweight { get; } =
    [
        new("oracle", "How each round chooses its edges.", Choices<Oracle>()),
        new("schedule", "Stop at a proof of the target, or run the paper's rounds.", Choices<Schedule>()),
        new(GapTarget, "The share of the best spectral gap to prove."),
        new(Epsilon, "The ε of the paper's schedule."),
        new(MaxRounds, "The certified schedule's limit."),
    ];

    public static FileKey[] GraphFile { get; } =
    [
        new("file", "Comparisons or an edge list, relative to the study file.", Shapes.Text),
        .. ReadingFlags.All.Where(flag => flag.IsForStudies).Select(flag => flag.Choices is { } choices
            ? new FileKey(flag.Name, flag.Description, choices)
            : new FileKey(flag.Name, flag.Description, () =>
                flag.Repeats ? Shapes.OneOrMore(Shapes.Text()) : Shapes.AnyOf(Shapes.Text(), new() { ["type"] = "integer" }))),
    ];

    public static FileKey[] Grid { get; } =
    [
        .. GridKeys.All.Select(key => new FileKey(key.Name, key.Meaning, () => Shapes.Defined(key.Name))),
        new("estimators", "This grid's estimators, in place of the study's.", () => Shapes.Defined(GridKeys.Estimator.Name)),
    ];

    public static FileKey[] Study { get; } =
    [
        new("name", "Names the study in the store; by default the file's name.", () => Shapes.Text().With("maxLength", Limits.NameLength)),
        new(Seed, "With a cell's values and the replicate's number, it fixes every bit of a trial."),
        new(Revision, "The numerics revision. By default a stored study keeps its own, and a new one gets the latest."),
        new("trials", "Replicates of each cell, or a precision.", () => Shapes.AnyOf(Shapes.Number(TrialCount), Shapes.Map(Trials, Trials.Names()))),
        new("search", "A threshold search, in place of trials and one grid key.", () => Shapes.Map(Search, "over", "from", "to")),
        new("target", "The probabilities of exact recovery whose thresholds are read off the grid.", () => Shapes.Numbers(RecoveryTarget)),
        new("grid", "Values, crossed. A list of grids is their union.", () => Shapes.OneOrMore(Shapes.Map(Grid, []))),
        new("estimators", "The estimators that see each trial.", () => Shapes.Defined(GridKeys.Estimator.Name)),
        new("metrics", "What is recorded of each fit; with a k, accuracy and exact always are.", () => Shapes.Defined(GridKeys.Metric.Name)),
        new(SuccessCondition.Name, "What counts in place of exact recovery: a condition on the metrics, such as linf < 0.3.", Shapes.Text),
        new("keep", "Also store each fit's scores and extras, so that a metric which is added later needs no fit.", Keepable),
        new("reweight", "The solver of the weighted estimators.", () => Shapes.Map(Reweight)),
        new("graphs", "Whether one graph serves every L, delta and k of a replicate.", GraphSharing),
        new(Priority, "Its share of a busy cluster's time, against 1 for other studies. It changes no result."),
        new("code", "Python or C# files with models of your own.", () => Shapes.OneOrMore(Shapes.Text())),
        new("files", "Data files and folders that your Python reads.", () => Shapes.OneOrMore(Shapes.Text())),
        new(CodeTimeout, "The seconds that one call of your code may take."),
        new("$schema", "For editors; topk ignores it.", Shapes.Text),
    ];

    public static FileKey[] Range(Bounds bounds) =>
    [
        new(bounds with { Key = "from" }, "The first value."),
        new(bounds with { Key = "to" }, "The last value."),
        new(Step(bounds), "The distance between values."),
        new(new Bounds("count", 1, Limits.ValuesPerKey, IsWhole: true), "The number of values, in place of step."),
        new("scale", "How a count of values is spaced.", Scales),
    ];

    public static Bounds Step(Bounds bounds) => new("step", bounds.IsWhole ? 1 : 0, int.MaxValue, bounds.IsWhole, ExcludesMin: !bounds.IsWhole);

    public static string[] Choices<T>() where T : struct, Enum => [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())];

    public static string[] Names(this FileKey[] keys) => Array.ConvertAll(keys, key => key.Name);

    private static Bounds SearchEnd(string name) => new(name, 0, GridKeys.Searchable.Max(key => key.Bounds.Max), ExcludesMin: true);
}
