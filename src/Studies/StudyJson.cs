using System.Text.Json.Nodes;

namespace TopK.Studies;

/// <summary>A definition as a study file, with every default and every range written out.</summary>
public static class StudyJson
{
    public static JsonObject Describe(StudyData study) => new(
    [
        new("name", study.Name),
        new("seed", study.FixedSettings.Seed),
        new("revision", study.FixedSettings.Revision()),
        .. Code(study),
        .. Sampling(study),
        new("grid", new JsonArray([.. study.Grids.Select(grid => Describe(grid, study))])),
        new("estimators", List(study.Estimators)),
        .. study.Metrics.Count > 0 ? [Entry("metrics", List(study.Metrics))] : Array.Empty<KeyValuePair<string, JsonNode?>>(),
        new("reweight", new JsonObject
        {
            ["oracle"] = study.FixedSettings.Oracle,
            ["schedule"] = study.FixedSettings.Schedule,
            ["target"] = Decimals.Parse(study.FixedSettings.Target),
            ["epsilon"] = Decimals.Parse(study.FixedSettings.Epsilon),
            ["max-rounds"] = study.FixedSettings.MaxRounds,
        }),
        new("graphs", study.FixedSettings.IndependentGraphs ? "independent" : "shared"),
    ]);

    private static KeyValuePair<string, JsonNode?> Entry(string key, JsonNode? value) => new(key, value);

    private static KeyValuePair<string, JsonNode?>[] Code(StudyData study) => !study.HasCode() ? [] :
    [
        Entry("code", new JsonArray([.. study.Files.Where(AttachedFiles.IsCode).Select(file => JsonValue.Create(file.Name))])),
        .. study.Files.Select(file => file.Listed).Where(listed => listed.Count > 0).Take(1)
            .Select(listed => Entry("files", new JsonArray([.. listed.Select(path => JsonValue.Create(path))]))),
        Entry(FileKeys.CodeTimeout.Key, Decimals.Parse(study.CodeSeconds)),
    ];

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Sampling(StudyData study)
    {
        if (study.Search is { } search)
        {
            yield return new("search", new JsonObject
            {
                ["over"] = search.Over,
                ["from"] = Decimals.Parse(search.From),
                ["to"] = Decimals.Parse(search.To),
                ["target"] = Decimals.Parse(search.Target),
                ["precision"] = Decimals.Parse(search.Precision),
                ["max-trials"] = search.MaxTrials,
            });
            yield break;
        }

        yield return new("trials", study.Trials.HalfWidth == "0" ? study.Trials.Min
            : new JsonObject { ["min"] = study.Trials.Min, ["max"] = study.Trials.Max, ["half-width"] = Decimals.Parse(study.Trials.HalfWidth) });
        yield return new("target", List(study.Targets.Select(Decimals.Parse)));
    }

    private static JsonObject Describe(GridData grid, StudyData study)
    {
        var described = new JsonObject();
        var sample = grid.Cells().First().Cell;
        foreach (var key in GridKeys.All.Where(key => grid.Uses(key) && key.Name != study.Search?.Over && !sample.Derives(key)))
        {
            var values = key is NumberKey ? List(grid.Values(key).Select(Decimals.Parse)) : List(grid.Values(key));
            described[key.Name] = key == GridKeys.P && grid.PIsLogFactor ? new JsonObject { ["log-factor"] = values } : values;
        }

        if (study.FileWith(Specs.FilesOf(grid.Values(GridKeys.Graph).Where(Specs.IsRealGraph)).FirstOrDefault()) is { } file)
        {
            described[GridKeys.Graph.Name] = new JsonObject([new("file", file.Name), .. file.Options.Select(option => Entry(option.Key, option.Value))]);
        }

        if (grid.Estimators.Count > 0)
        {
            described["estimators"] = List(grid.Estimators);
        }

        return described;
    }

    private static JsonArray List(IEnumerable<decimal> values) => new([.. values.Select(value => JsonValue.Create(value))]);

    private static JsonArray List(IEnumerable<string> specs) => new([.. specs.Select(spec => JsonValue.Create(Specs.Plain(spec)))]);
}
