namespace TopK.Studies.Files;

/// <summary>Reads a study's keys into its definition. Limits are checked after each grid, so that a file past one is refused at once.</summary>
internal sealed class StudyReader(InputValue root)
{
    private static readonly string[] DefaultEstimators = ["mle-er", "mle", "weighted-mle"];

    private readonly Fields fields = root.Fields("A study", "name", "seed", "trials", "search", "target", "grid", "estimators", "reweight", "graphs");
    private readonly RepeatBudget repeats = new();
    private readonly HashSet<string> estimators = [];
    private double cells;
    private long bytes;

    public StudyData Read(string defaultName)
    {
        var reweight = fields["reweight"]?.Fields("'reweight'", FixedSettingsReader.ReweightKeys);
        var study = new StudyData
        {
            Name = ReadName(fields["name"] ?? new Scalar(root.Place, defaultName)),
            FixedSettings = FixedSettingsReader.Read(fields["seed"], fields["graphs"], key => reweight?[key]),
            Estimators = { fields["estimators"] is { } given ? new ModelList(GridKeys.Estimator, repeats).Read(given) : DefaultEstimators },
        };
        SamplingReader.Read(fields, study);
        foreach (var input in fields.Required("grid").Items("grid"))
        {
            Add(new GridReader(input, study, repeats).Read(Limits.Cells - cells), study);
        }

        // Left at 0 for the first format, so that the definition equals the one which the first release stored.
        study.Format = Formats.NeededBy(study) is > Formats.First and var format ? format : 0;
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
            throw root.Error($"The study has more than {Limits.Estimators} estimators, which is the limit.");
        }

        if (bytes > Limits.DefinitionBytes)
        {
            throw root.Error($"The study has more than {Words.Bytes(Limits.DefinitionBytes)} of values, which is the limit.");
        }
    }
}
