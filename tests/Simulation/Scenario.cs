using Google.Protobuf;
using TopK.Studies.Attachments;

namespace TopK.Tests.Simulation;

/// <summary>A study of the simulation, its extension, and the trials that an undisturbed run of that gives.</summary>
internal sealed record Scenario(StudyDefinition First, StudyDefinition Extended)
{
    private const long DecoySeed = 99;

    private static readonly (string Name, string First, string Extended)[] Texts =
    [
        ("a", "revision: 1, metrics: exact, keep: estimates, trials: 6, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 2]}",
            "revision: 1, trials: 11, estimators: [mle, mle-er], grid: {n: [10, 20], p: 1, L: 1, k: 1, delta: [1, 2]}"),
        ("b", "trials: 10, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 4]}",
            "trials: {min: 10, max: 45, half-width: 0.17}, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: [1, 4]}"),
        ("c", "trials: 2, graphs: independent, estimators: mle, grid: {n: 20, p: 1, L: [1, 2], k: 1, delta: 1}",
            "trials: 5, graphs: independent, estimators: mle, grid: {n: 20, p: 1, L: [1, 2, 3], k: 1, delta: 1}"),
        ("d", "search: {over: L, from: 1, to: 3, target: 0.5, max-trials: 300}, estimators: mle, grid: {n: 10, p: 1, k: 1, delta: 1}",
            "search: {over: L, from: 1, to: 3, target: 0.4, max-trials: 300}, estimators: mle, grid: {n: 10, p: 1, k: 1, delta: 1}"),
    ];

    public static Scenario[] All { get; } =
    [
        .. Texts.Select(text => new Scenario(Parse(text.Name, text.First), Parse(text.Name, text.Extended))),
        new(WithCode("e", trials: 4, "short.py"), WithCode("e", trials: 8, "short.py", "long.py")),
        new(WithCode("f", trials: 9, "rare.py"), WithCode("f", trials: 16, "rare.py")),
    ];

    public List<TrialOutcome> Undisturbed { get; } = Rows(new InlineStudy(batch => Compute(batch, 1e-6)).Run(Extended));

    /// <summary>Those of an undisturbed run in which nothing fails, as another store would have them.</summary>
    public BatchResult[] SoundBatches { get; } =
    [
        .. new InlineStudy(batch => Compute(batch, 1e-6)).Run(Extended).Events
            .Where(happened => happened.Recorded is not null && Fits(happened).All(fit => fit.Status == TrialStatus.Ok))
            .Select(happened => happened.Recorded),
    ];

    public string Name => First.Name;

    public bool HasFixedTrials => Extended.Trials is { } trials && trials.Min == trials.Max;

    /// <summary>A study of the same name and another seed, with other results. Most of its trials never end.</summary>
    public StudyDefinition Decoy { get; } = First with { Settings = First.Settings with { Seed = DecoySeed } };

    public static bool NeverEnds(Batch batch) => batch.FixedSettings.Seed == DecoySeed && batch.From > 0;

    /// <summary>Whether it is given up depends on what is stored first.</summary>
    public static bool SeldomSucceeds(string estimator) => estimator.StartsWith("rare", StringComparison.Ordinal);

    public static bool Fails(string study, SeriesKey series, int replicate) =>
        SeldomSucceeds(series.Estimator.Text) ? replicate != 11 : study == "c" && series.Cell.L == 2 && replicate % 2 == 1;

    public static IEnumerable<(SeriesKey Series, int Replicate, TrialStatus Status)> Fits(StudyEvent happened) =>
        from results in happened.Recorded?.Cells ?? []
        let cell = Cell.From(results.Cell)
        from series in results.Series
        from trial in series.Status.Index()
        select (new SeriesKey(cell, GridKeys.Estimator.Model(series.Estimator)), happened.Recorded.From + trial.Index, trial.Item);

    public static bool Succeeds(Cell cell, string estimator, int replicate) =>
        Synthetic.Uniform(0, cell, estimator, replicate) < (double)cell.Delta * cell.L / 4.4;

    /// <param name="mishap">What befalls a trial on this worker, whatever it would give on another.</param>
    public static BatchResult Compute(Batch batch, double secondsPerFit, Func<SeriesKey, int, TrialStatus?>? mishap = null)
    {
        var isDecoy = batch.FixedSettings.Seed == DecoySeed;
        var result = Synthetic.Result(batch, (cell, estimator, replicate) => Succeeds(cell, estimator, replicate) != isDecoy, secondsPerFit);
        result.Causes.Add("model.py:1: it threw or ran out of time");
        foreach (var (key, series) in result.Series().Zip(result.Cells.SelectMany(cell => cell.Series)))
        {
            for (var trial = 0; trial < batch.Count; trial++)
            {
                if ((mishap?.Invoke(key, batch.From + trial) ?? (Fails(batch.Study, key, batch.From + trial) ? TrialStatus.Failed : null)) is { } status)
                {
                    (series.Status[trial], series.Hits[trial]) = (status, 0);
                    series.Causes.AddRange(new int[batch.Count - series.Causes.Count]);
                }
            }
        }

        return result;
    }

    public static List<TrialOutcome> Rows(InlineStudy run) =>
        [.. run.Stored.Trials().Select(row => new TrialOutcome(row.Series.Key, row.Replicate, row.Status == TrialStatus.Failed ? "Failed" : $"{row.Status} {row.Exact}"))];

    /// <summary>A rule that looks at results stops at a gap in them, so it takes a run with the same mishaps to say which trials it wants.</summary>
    public List<TrialOutcome> With(Dictionary<(SeriesKey Series, int Replicate), TrialStatus> mishaps)
    {
        TrialStatus? Mishap(SeriesKey series, int replicate) => mishaps.TryGetValue((series, replicate), out var status) ? status : null;
        if (!HasFixedTrials && mishaps.Count > 0)
        {
            return Rows(new InlineStudy(batch => Compute(batch, 1e-6, Mishap)).Run(Extended));
        }

        return
        [
            .. from row in Undisturbed
               let mishap = Mishap(row.Series, row.Replicate)
               where mishap != TrialStatus.SetAside
               select mishap is null ? row : row with { Result = "Failed" },
        ];
    }

    private static StudyDefinition Parse(string name, string text) => StudyOf($"{{name: {name}, {text}}}", bytesPerItem: 10);

    /// <summary>Each file has one estimator. The second takes three pieces to send.</summary>
    private static StudyDefinition WithCode(string studyName, int trials, params string[] names)
    {
        var study = Parse(studyName, $"trials: {trials}, estimators: mle, grid: {{n: 10, p: 1, L: 1, k: 1, delta: [1, 3]}}");
        foreach (var (index, name) in names.Index())
        {
            var text = name.PadRight(2 * PartialFiles.PieceBytes * index + 100);
            var file = AttachedFiles.Of(Attachment.Types.Kind.Python, name, ByteString.CopyFromUtf8(text));
            var estimator = ModelSpec.FromFile(GridKeys.Estimator, Path.GetFileNameWithoutExtension(name), file);
            study = study with { Files = study.Files.Add(file), Estimators = study.Estimators.Add(estimator) };
        }

        return study with { CodeSeconds = 60 };
    }
}

internal sealed record TrialOutcome(SeriesKey Series, int Replicate, string Result);
