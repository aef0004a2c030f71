using TopK.Reports.Tables;

namespace TopK.Reports.Replay;

/// <summary>Writes out what happened inside one trial.</summary>
public static class TrialFiles
{
    public static void Write(string folder, Cell cell, IReadOnlyList<ModelSpec> estimators, TrialDetail trial)
    {
        if (trial.Entrants is { } entrants)
        {
            WriteRankings(folder, entrants);
        }
        else
        {
            WriteEdges(folder, trial.Edges);
        }

        var scores = new Columns<int>("R").Whole("item", item => item).Real("truth", item => trial.Truth[item]);
        foreach (var (name, estimate) in estimators.Zip(trial.Estimates))
        {
            scores.Real(name.Text, item => estimate[item]);
        }

        OutputFile.Write(Path.Combine(folder, "scores.csv"), stream => Csv.Write(stream, scores, Enumerable.Range(0, cell.N)));
    }

    private static void WriteEdges(string folder, IEnumerable<EdgeDetail> rows)
    {
        var edges = new Columns<EdgeDetail>("R")
            .Whole("a", edge => edge.A)
            .Whole("b", edge => edge.B)
            .Real("wins_a", edge => edge.WinsOfA)
            .Real("wins_b", edge => edge.WinsOfB)
            .Real("weight", edge => edge.Weight)
            .Whole("added", edge => edge.IsAdded ? 1 : 0);
        OutputFile.Write(Path.Combine(folder, "edges.csv"), stream => Csv.Write(stream, edges, rows));
    }

    private static void WriteRankings(string folder, IEnumerable<EntrantDetail> rows)
    {
        var entrants = new Columns<EntrantDetail>("R")
            .Whole("ranking", entrant => entrant.Ranking)
            .Whole("set", entrant => entrant.Set)
            .Whole("item", entrant => entrant.Item)
            .Whole("place", entrant => entrant.Place)
            .Real("count", entrant => entrant.Count)
            .Real("weight", entrant => entrant.Weight)
            .Whole("added", entrant => entrant.IsAdded ? 1 : 0);
        OutputFile.Write(Path.Combine(folder, "rankings.csv"), stream => Csv.Write(stream, entrants, rows));
    }
}
