namespace TopK.Studies.Files;

/// <summary>Reads a study's keys into its definition. Limits are checked after each grid, so that a file past one is refused at once.</summary>
internal sealed class StudyReader(InputValue root, ReadingContext context)
{
    private static readonly string[] DefaultEstimators = ["mle-er", "mle", "weighted-mle"];

    private readonly Fields fields = root.Fields("A study", FileKeys.Study.Names());
    private readonly HashSet<ModelSpec> estimators = [];
    private double cells;
    private double series;
    private long bytes;

    public StudyDefinition Read(string defaultName)
    {
        var reweight = fields["reweight"]?.Fields("'reweight'", FileKeys.Reweight.Names());

        // In this order: the models' names depend on the code.
        var study = new StudyDefinition
        {
            Name = ReadName(fields["name"] ?? new Scalar(root.Place, defaultName)),
            Settings = FixedSettingsReader.Read(fields["seed"], fields["graphs"], fields[FileKeys.Revision.Key], key => reweight?[key]),
            CodeSeconds = CodeReader.Read(fields, context),
            Estimators = ReadEstimators(),
            Recording = ReadRecording(),
            Priority = fields[FileKeys.Priority.Key]?.Number(FileKeys.Priority) ?? 1,
        };
        study = SamplingReader.Read(fields, study);
        study = study with { Grids = ReadGrids(study), Files = [.. context.Files] };
        study = study with { Defaults = [.. ModelParameters.DefaultsOf(context.UserModels.Select(user => user.Model), study)] };
        return TrialSizer.WithSizes(GoalReader.Checked(study, fields));
    }

    private static string ReadName(InputValue input)
    {
        var name = input.Text("name");
        return StudyDefinition.IsGoodName(name)
            ? name
            : throw input.Error($"The name must be one line of at most {Limits.NameLength} characters, with no control characters and no '-' at its start.");
    }

    private ImmutableArray<ModelSpec> ReadEstimators()
    {
        if (fields["estimators"] is { } given)
        {
            return [.. new ModelList(GridKeys.Estimator, context).Read(given)];
        }

        // The other usual ones are about a base graph.
        var grids = fields["grid"]?.Items("grid").OfType<Map>() ?? [];
        var lacksAGraph = grids.Any(grid => Has(grid, GridKeys.Sampler) && !Has(grid, GridKeys.P) && !Has(grid, GridKeys.Graph));
        return [.. (lacksAGraph ? ["mle"] : DefaultEstimators).Select(GridKeys.Estimator.Model)];

        static bool Has(Map grid, GridKey key) => grid.Find(key.Name) is not null;
    }

    private Recording ReadRecording()
    {
        var metrics = fields["metrics"] is { } given ? ReadMetrics(given) : Recording.Usual;
        metrics = GoalReader.WithSuccess(metrics, fields[SuccessCondition.Name]);
        return metrics.WithEstimates(kept: fields["keep"]?.Choice("value of keep", FileKeys.Keepable) is not null);
    }

    /// <summary>In the order of the columns, where the usual ones come first.</summary>
    private Recording ReadMetrics(InputValue input)
    {
        List<ModelSpec> given = [.. Recording.Least.Metrics, .. new ModelList(GridKeys.Metric, context).Read(input)];
        if (given.Exists(Metric.IsOfTime))
        {
            // The time of a weighted fit would mislead without that of its weights.
            given.Add(GridKeys.Metric.Model(Recording.TotalSeconds));
        }

        var recording = Recording.Of(Recording.Usual.Metrics.Intersect(given).Union(given));
        return recording.Metrics.Length <= Limits.Metrics
            ? recording
            : throw input.Error($"The study has more than {Limits.Metrics} metrics, which is the limit.");
    }

    private ImmutableArray<Grid> ReadGrids(StudyDefinition study)
    {
        var grids = new List<Grid>();
        foreach (var input in fields.Required("grid").Items("grid"))
        {
            foreach (var grid in new GridReader(input, study, context).Read(Limits.Cells - cells))
            {
                CountTowardsLimits(grid, study);
                grids.Add(grid);
            }
        }

        return [.. grids];
    }

    private void CountTowardsLimits(Grid grid, StudyDefinition study)
    {
        cells += grid.CellCount;
        bytes += DefinitionCodec.SizeOf(grid);
        estimators.UnionWith(study.Estimators.Concat(grid.Estimators));
        var trials = cells * (study.Search?.MaxTrials ?? study.Trials!.Max);
        if (trials > Limits.Trials)
        {
            throw root.Error($"The study has up to {Words.Count(trials, "trial")}; the limit is {Words.Number(Limits.Trials)}.");
        }

        if (estimators.Count > Limits.Estimators)
        {
            throw root.Error($"The study has more than {Words.Number(Limits.Estimators)} estimators, which is the limit.");
        }

        series += grid.CellCount * study.EstimatorsOf(grid).Length;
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
