using System.Text.Json.Nodes;

namespace TopK.Messages.Studies;

/// <summary>A definition as a study file, with every default and every range written out.</summary>
internal static class StudyJson
{
    public static JsonObject Describe(StudyData study) => new()
    {
        ["name"] = study.Name,
        ["seed"] = study.Basis.Seed,
        ["trials"] = study.Trials.Min == study.Trials.Max ? study.Trials.Min
            : new JsonObject { ["min"] = study.Trials.Min, ["max"] = study.Trials.Max, ["half-width"] = Decimals.Parse(study.Trials.HalfWidth) },
        ["grid"] = new JsonArray([.. study.Grids.Select(Describe)]),
        ["estimators"] = List(study.Estimators),
        ["reweight"] = new JsonObject
        {
            ["oracle"] = study.Basis.Oracle,
            ["schedule"] = study.Basis.Schedule,
            ["target"] = Decimals.Parse(study.Basis.Target),
            ["epsilon"] = Decimals.Parse(study.Basis.Epsilon),
            ["max-rounds"] = study.Basis.MaxRounds,
        },
        ["graphs"] = study.Basis.IndependentGraphs ? "independent" : "shared",
    };

    private static JsonObject Describe(GridData grid)
    {
        var p = List(grid.P.Select(Decimals.Parse));
        var described = new JsonObject
        {
            ["n"] = List(grid.N.Select(n => (decimal)n)),
            ["p"] = grid.PIsLogFactor ? new JsonObject { ["log-factor"] = p } : p,
            ["L"] = List(grid.L.Select(l => (decimal)l)),
            ["delta"] = List(grid.Delta.Select(Decimals.Parse)),
            ["k"] = List(grid.K.Select(k => (decimal)k)),
            ["adversary"] = List(grid.Adversaries),
            ["scores"] = List(grid.Scores),
        };
        if (grid.Estimators.Count > 0)
        {
            described["estimators"] = List(grid.Estimators);
        }

        return described;
    }

    private static JsonArray List(IEnumerable<decimal> values) => new([.. values.Select(value => JsonValue.Create(value))]);

    private static JsonArray List(IEnumerable<string> values) => new([.. values.Select(value => JsonValue.Create(value))]);
}
