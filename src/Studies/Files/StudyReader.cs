namespace TopK.Studies.Files;

/// <summary>Reads a study's keys into its definition. Limits are checked after each grid, so that a file past one is refused at once.</summary>
internal sealed class StudyReader(InputValue root, ReadingContext context)
{
    private static readonly string[] DefaultEstimators = ["mle-er", "mle", "weighted-mle"];

    private readonly Fields fields = root.Fields("A study", FileKeys.Study.Names());
    private readonly HashSet<string> estimators = [];
    private double cells;
    private double series;
    private long bytes;

    public StudyData Read(string defaultName)
    {
        var reweight = fields["reweight"]?.Fields("'reweight'", FileKeys.Reweight.Names());
        var study = new StudyData
        {
            Format = Formats.NamedValues,
            Name = ReadName(fields["name"] ?? new Scalar(root.Place, defaultName)),
            FixedSettings = FixedSettingsReader.Read(fields["seed"], fields["graphs"], fields[FileKeys.Revision.Key], key => reweight?[key]),
        };
        CodeReader.Read(fields, context, study);
        study.Estimators.AddRange(fields["estimators"] is { } given ? new ModelList(GridKeys.Estimator, context).Read(given) : DefaultEstimators);
        study.Metrics.AddRange(fields["metrics"] is { } metrics ? ReadMetrics(metrics) : []);
        SamplingReader.Read(fields, study);
        foreach (var grid in fields.Required("grid").Items("grid").SelectMany(input => new GridReader(input, study, context).Read(Limits.Cells - cells)))
        {
            Add(grid, study);
        }

        study.Files.AddRange(context.Files);

        study.Defaults.AddRange(ModelParameters.DefaultsOf(context.UserModels.Select(user => user.Model), study));
        TrialSizer.AddMissingSizes(study);
        return study;
    }

    private static string ReadName(InputValue input)
    {
        var name = input.Text("name");
        return DefinitionCheck.IsGoodName(name)
            ? name
            : throw input.Error($"The name must be one line of at most {Limits.NameLength} characters, with no control characters and no '-' at its start.");
    }

    /// <summary>In the order of the columns. The usual ones alone are left unsaid.</summary>
    private List<string> ReadMetrics(InputValue input)
    {
        List<string> given = [Recording.Accuracy, Recording.Exact, .. new ModelList(GridKeys.Metric, context).Read(input)];
        List<string> metrics = [.. Recording.Usual.Intersect(given).Union(given)];
        if (metrics.Count > Limits.Metrics)
        {
            throw input.Error($"The study has more than {Limits.Metrics} metrics, which is the limit.");
        }

        return metrics.SequenceEqual(Recording.Usual) ? [] : metrics;
    }

    private void Add(GridData grid, StudyData study)
    {
        study.Grids.Add(grid);
        cells += grid.CellCount();
        bytes += grid.CalculateSize();
        estimators.UnionWith(study.Estimators.Concat(grid.Estimators));

        var trials = cells * (study.Search?.MaxTrials ?? study.Trials.Max);
        if (trials > Limits.Trials)
        {
            throw root.Error($"The study has up to {Words.Count(trials, "trial")}; the limit is {Words.Number(Limits.Trials)}.");
        }

        if (estimators.Count > Limits.Estimators)
        {
            throw root.Error($"The study has more than {Words.Number(Limits.Estimators)} estimators, which is the limit.");
        }

        series += grid.CellCount() * grid.EstimatorsIn(study).Count;
        if (series > Limits.Series)
        {
            throw root.Error($"The study's cells times their estimators are more than {Words.Number(Limits.Series)}, which is the limit.");
        }

        if (bytes > Limits.DefinitionBytes)
        {
            throw root.Error($"The study has more than {Words.Bytes(Limits.DefinitionBytes)} of values, which is the limit.");
        }
    }
}
