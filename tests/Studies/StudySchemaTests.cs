using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using TopK.Studies.Files;
using TopK.Studies.Schema;

namespace TopK.Tests.Studies;

/// <summary>An independent validator applies the schema, and must agree with the reader.</summary>
public class StudySchemaTests
{
    private const string Cell = "n: 20, p: 0.5, L: 2, delta: 1, k: 2";

    private static readonly JsonSchema Schema = JsonSchema.FromText(StudySchema.Create().ToJsonString());

    [Fact]
    public void The_schema_is_valid_draft_7() =>
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonSerializer.SerializeToElement(StudySchema.Create())).IsValid);

    [Fact]
    public void Every_study_that_is_shipped_or_shown_passes()
    {
        var shipped = Directory.GetFiles(RepositoryPath("studies"), "*.yaml").Concat(Directory.GetFiles(RepositoryPath("src/Cli/Starters"), "*.yaml"));
        var shown = Directory.GetFiles(RepositoryPath("docs"), "*.md")
            .SelectMany(page => File.ReadAllText(page).Split("```yaml\n").Skip(1), (_, rest) => rest.Split("```")[0]);
        var studies = shipped.Select(File.ReadAllText).Concat(shown).ToList();

        Assert.InRange(studies.Count, 12, 100);
        Assert.All(studies, study => Assert.True(Passes(study), study));
    }

    [Theory]
    [InlineData(true, "$schema: s.json, trials: {min: 1, max: 9, half-width: 0.1}, target: [0.5, 0.9], grid: [{" + Cell + "}]")]
    [InlineData(true, "search: {over: L, from: 1, to: 9}, grid: {n: {from: 10, to: 99, count: 3, scale: log}, p: {log-factor: [1, 2]}, delta: 1, k: 2}")]
    [InlineData(true, "trials: 1, grid: {" + Cell + ", adversary: ['band:width=3', {kind: [hubs, band], density: [0.5, 1]}, {kind: clusters, sizes: [1, 2]}]}")]
    [InlineData(true, "trials: 1, metrics: [l2, kendall], estimators: {kind: weighted-mle, schedule: [paper, certified]}, grid: {" + Cell + ", graph: {kind: blocks, count: 2}}")]
    [InlineData(false, "trials: 1, metrics: [l3], grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1, estimators: {kind: weighted-mle, schedule: quick}, grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1, grid: {" + Cell + ", graph: {kind: blocks, size: 2}}")]
    [InlineData(false, "grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1, search: {over: L, from: 1, to: 9}, grid: {n: 20, p: 0.5, delta: 1, k: 2}")]
    [InlineData(false, "trails: 1, trials: 1, grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1.5, grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1, grid: {n: 20, p: -0.1, L: 2, delta: 1, k: 2}")]
    [InlineData(false, "trials: 1, grid: {n: 20, p: 1, L: [], delta: 1, k: 2}")]
    [InlineData(false, "trials: 1, grid: {n: 20, p: 1, L: {from: 1, step: 1}, delta: 1, k: 2}")]
    [InlineData(false, "trials: 1, reweight: {oracle: best}, grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1, estimators: [mle, mel], grid: {" + Cell + "}")]
    [InlineData(false, "trials: 1, grid: [{" + Cell + ", estimators: mel}]")]
    [InlineData(false, "trials: 1, grid: {" + Cell + ", adversary: {kind: hubs, width: 3}}")]
    [InlineData(false, "trials: 1, grid: {" + Cell + ", link: {kind: lapse, rate: 2}}")]
    public void Schema_and_reader_agree(bool isValid, string keys)
    {
        var refusal = Record.Exception(() => new StudyFile("s.yaml", $"{{{keys}}}").Parse());

        Assert.Equal((isValid, isValid), (Passes($"{{{keys}}}"), refusal is null));
    }

    [Fact]
    public void Every_parameter_of_every_model_is_checked_at_its_bounds()
    {
        foreach (var key in GridKeys.All.OfType<ModelKey>().Append(GridKeys.Estimator))
        {
            foreach (var (kind, parameter) in key.Family.Kinds.SelectMany(kind => kind.Parameters.Where(parameter => parameter.Words.Length == 0), (kind, parameter) => (kind, parameter)))
            {
                var name = key == GridKeys.Estimator ? "estimators" : key.Name;
                bool Takes(decimal value) => Passes($"{{trials: 1, grid: {{{Cell}, {name}: {{kind: {kind.Name}, {parameter.Name}: {value.Text()}}}}}}}");
                Assert.Equal((false, true, true, false), (Takes(parameter.Min - 1), Takes(parameter.Min), Takes(parameter.Max), Takes(parameter.Max * 2)));
            }
        }
    }

    [Fact]
    public void Only_a_study_with_code_may_name_other_models()
    {
        const string Rest = "trials: 1, estimators: [mle, mine], grid: {" + Cell + ", adversary: {kind: star, size: 3}}";

        Assert.Equal((true, false), (Passes($"{{code: m.py, {Rest}}}"), Passes($"{{{Rest}}}")));
    }

    private static bool Passes(string yaml) => Schema.Evaluate(JsonSerializer.SerializeToElement(AsJson(YamlTree.Parse("s.yaml", yaml)))).IsValid;

    private static JsonNode AsJson(InputValue value) => value switch
    {
        Map map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Value, AsJson(entry.Value)))),
        Sequence list => new JsonArray([.. list.Values.Select(AsJson)]),
        _ => Decimals.IsNumber(value.Text("")) ? value.Number("") : value.Text(""),
    };
}
