using System.Text.Json.Nodes;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;

namespace TopK.Cli.Terminal;

/// <summary>A reweighting's before and after, for people and for scripts.</summary>
internal static class ReweightText
{
    public static string Format(IWeightedEdges before, ReweightResult result)
    {
        static string[] Row(string name, double was, double now) => [name, Words.Number(was, "G6"), Words.Number(now, "G6")];
        var table = TextTable.Format(["", "before", "after"],
        [
            Row("spectral gap", result.GapBefore, result.Gap),
            Row("largest degree", before.MaxDegree, result.Edges.MaxDegree),
            Row("smallest degree", before.MinDegree, result.Edges.MinDegree),
        ]);
        return $"{table}\nupper bound {Words.Number(result.UpperBound, "G6")}, ratio {Words.Number(result.Ratio, "0.0000")}, "
            + $"{Words.Count(result.Rounds, "round")}";
    }

    public static JsonObject Json(IWeightedEdges before, ReweightResult result, double cap) => new()
    {
        ["items"] = before.Edges.VertexCount,
        ["edges"] = before.Edges.EdgeCount,
        ["cap"] = cap,
        ["connected"] = result.GapBefore > 0,
        ["gap"] = result.Gap,
        ["upper_bound"] = result.UpperBound,
        ["ratio"] = result.Ratio,
        ["rounds"] = result.Rounds,
        ["gap_before"] = result.GapBefore,
        ["max_degree"] = result.Edges.MaxDegree,
        ["max_degree_before"] = before.MaxDegree,
        ["min_degree"] = result.Edges.MinDegree,
        ["min_degree_before"] = before.MinDegree,
    };

    public static IEnumerable<string> Notes(ReweightResult result, double cap, ReweightOptions options)
    {
        if (result.GapBefore == 0)
        {
            yield return "The graph is disconnected, so its gap is 0 under any weights. Each component was reweighted by itself.";
        }

        if (options.Oracle == Oracle.Greedy && result.Rounds > 0 && !double.IsInteger(cap))
        {
            yield return $"The greedy oracle rounds the cap down to {Words.Number(Math.Floor(cap))}; --oracle lp uses all of it.";
        }

        if (options.Schedule == Schedule.Certified && result.Ratio < options.Target)
        {
            var ranOut = result.Rounds == options.MaxRounds || options.Oracle == Oracle.Auto;
            yield return $"The target of {Words.Number(options.Target, "G")} was not proved: "
                + $"{(ranOut ? "--max-rounds was reached" : "progress stalled")}."
                + (options.Oracle == Oracle.Greedy ? " --oracle auto gets further." : " The gap itself may be closer to the optimum than the bound shows.");
        }
    }
}
