namespace TopK.Tests.Simulation;

/// <summary>A study of the simulation, its extension, and the trials that an undisturbed run of that gives.</summary>
internal sealed record Scenario(StudyData First, StudyData Extended, List<string> Expected)
{
    private const long DecoySeed = 99;

    private static readonly (string Name, string First, string Extended)[] Texts =
    [
        ("a", "revision: 1, metrics: exact, trials: 6, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 2]}",
            "revision: 1, trials: 11, estimators: [mle, mle-er], grid: {n: [10, 20], p: 1, L: 1, k: 1, delta: [1, 2]}"),
        ("b", "trials: 10, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 4]}",
            "trials: {min: 10, max: 45, half-width: 0.17}, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 4]}"),
        ("c", "trials: 2, graphs: independent, estimators: mle, grid: {n: 20, p: 1, L: [1, 2], k: 1, delta: 1}",
            "trials: 5, graphs: independent, estimators: mle, grid: {n: 20, p: 1, L: [1, 2, 3], k: 1, delta: 1}"),
        ("d", "search: {over: L, from: 1, to: 3, target: 0.5, max-trials: 300}, estimators: mle, grid: {n: 10, p: 1, k: 1, delta: 1}",
            "search: {over: L, from: 1, to: 3, target: 0.4, max-trials: 300}, estimators: mle, grid: {n: 10, p: 1, k: 1, delta: 1}"),
    ];

    public static Scenario[] All { get; } = Array.ConvertAll(Texts, text => new Scenario(
        StudyOf($"{{name: {text.Name}, {text.First}}}", bytesPerItem: 10),
        StudyOf($"{{name: {text.Name}, {text.Extended}}}", bytesPerItem: 10),
        Rows(InlineStudy.Of($"{{name: {text.Name}, {text.Extended}}}", batch => Compute(batch, 1e-6)))));

    public string Name => First.Name;

    /// <summary>A study of the same name and another seed, with other results. Most of its trials never end.</summary>
    public StudyData Decoy { get; } = new(First) { FixedSettings = new(First.FixedSettings) { Seed = DecoySeed } };

    public static bool NeverEnds(Batch batch) => batch.FixedSettings.Seed == DecoySeed && batch.From > 0;

    public static bool Fails(string study, Cell cell, int replicate) => study == "c" && cell.L == 2 && replicate % 2 == 1;

    public static bool Succeeds(Cell cell, string estimator, int replicate) =>
        Synthetic.Uniform(0, cell, estimator, replicate) < (double)cell.Delta * cell.L / 4.4;

    public static BatchResult Compute(Batch batch, double secondsPerFit)
    {
        var isDecoy = batch.FixedSettings.Seed == DecoySeed;
        var result = Synthetic.Result(batch, (cell, estimator, replicate) => Succeeds(cell, estimator, replicate) != isDecoy, secondsPerFit);
        result.Causes.Add("it threw");
        foreach (var (key, series) in result.Series().Zip(result.Cells.SelectMany(cell => cell.Series)))
        {
            foreach (var trial in Enumerable.Range(0, batch.Count).Where(trial => Fails(batch.Study, key.Cell, batch.From + trial)))
            {
                (series.Status[trial], series.Hits[trial]) = (TrialStatus.Failed, 0);
            }
        }

        return result;
    }

    public static List<string> Rows(InlineStudy run) =>
        [.. run.Stored.Trials().Select(row => $"{row.Series.Cell.N} {row.Series.Cell.Delta} {row.Replicate} {row.Series.Cell.L} {row.Series.Estimator} {row.Exact}")];
}
