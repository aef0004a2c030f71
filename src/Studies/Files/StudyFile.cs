using TopK.Data;

namespace TopK.Studies.Files;

/// <summary>A study file's text. <paramref name="Path"/> names it in messages, and names the study if the file does not.</summary>
internal sealed record StudyFile(string Path, string Text)
{
    public static StudyFile Load(string path)
    {
        using var stream = TextInput.OpenFile(path);
        return Load(path, stream);
    }

    public static StudyFile Load(string path, Stream stream)
    {
        using var reader = TextInput.Decode(stream);
        var buffer = new char[Limits.FileCharacters + 1];
        var length = reader.ReadBlock(buffer);
        return length > Limits.FileCharacters ? throw new Place(path, 1).Error($"A study file may have at most {Words.Count(Limits.FileCharacters, "character")}.")
            : buffer.AsSpan(0, length).Contains('\0') ? throw new Place(path, 1).Error("This is not a text file. A study is written in YAML or JSON.")
            : new(path, new(buffer, 0, length));
    }

    /// <exception cref="BadInputException">The file has a mistake, which the message places.</exception>
    public StudyData Parse()
    {
        var root = YamlTree.Parse(Path, Text);
        var fields = root.Fields("A study", "name", "seed", "trials", "search", "target", "grid", "estimators", "reweight", "graphs");
        var reweight = fields["reweight"]?.Fields("'reweight'", FixedSettingsReader.ReweightKeys);
        var study = new StudyData
        {
            Name = ReadName(fields["name"] ?? new Scalar(root.Place, System.IO.Path.GetFileNameWithoutExtension(Path))),
            FixedSettings = FixedSettingsReader.Read(fields["seed"], fields["graphs"], key => reweight?[key]),
            Estimators = { fields["estimators"] is { } estimators ? ModelList.Read(estimators, GridKeys.Estimator) : ["mle-er", "mle", "weighted-mle"] },
        };
        SamplingReader.Read(fields, study);

        var cells = 0.0;
        foreach (var grid in fields.Required("grid").Items("grid"))
        {
            study.Grids.Add(new GridReader(grid, study).Read(Limits.Cells - cells));
            cells += study.Grids[^1].CellCount();
        }

        var trials = cells * (study.Search?.MaxTrials ?? study.Trials.Max);
        var excess = trials > Limits.Trials ? $"up to {Words.Count(trials, "trial")}; the limit is {Words.Number(Limits.Trials)}"
            : study.Estimators.Union(study.Grids.SelectMany(grid => grid.Estimators)).Count() > Limits.Estimators ? $"more than {Limits.Estimators} estimators, which is the limit"
            : study.CalculateSize() > Limits.DefinitionBytes ? $"more than {Words.Bytes(Limits.DefinitionBytes)} of values, which is the limit"
            : null;
        if (excess is not null)
        {
            throw root.Error($"The study has {excess}.");
        }

        TrialSizer.AddMissingSizes(study);
        return study;
    }

    private static string ReadName(InputValue input) => input.Text("name") is var name && DefinitionCheck.IsGoodName(name)
        ? name
        : throw input.Error($"The name must be one line of at most {Limits.NameLength} characters, with no control characters and no '-' at its start.");
}
