using TopK.Algorithms.Ranking;
using TopK.Algorithms.Reweighting;

namespace TopK.Cli.Terminal;

/// <summary>Standings in words: the table, and the notes that go beside every format.</summary>
internal static class StandingsText
{
    private const int MostNamesListed = 12, MostExtraRows = 30;

    public static string Label(this Standings standings) =>
        standings.Lambda > 0 ? $"{standings.Estimator}, regularised with λ = {Words.Number(standings.Lambda, "G")}" : standings.Estimator;

    public static string Scale(this Standings standings) => standings switch
    {
        { IsWinRate: true } => "share of comparisons won",
        { EloAnchor: { } rating, Reference: { } anchor } => $"Elo, with {Words.Quoted(anchor)} at {Words.Number(rating, "G")}",
        { EloAnchor: { } rating } => $"Elo, mean {Words.Number(rating, "G")}",
        { Reference: { } reference } => $"log-strength relative to {Words.Quoted(reference)}",
        _ => "log-strength, mean zero",
    };

    public static string Word(this TopVerdict verdict) => verdict.ToString().ToLowerInvariant();

    public static IEnumerable<string> ReweightingNotes(Standings standings, ReweightOptions solver)
    {
        const string Blended = "The best weights dropped some item's only wins or losses, "
            + "so 1 % of the weight was spread over all pairs to keep the estimate finite.";
        if (standings.Reweighted is not { } reweighted)
        {
            return [];
        }

        var notes = ReweightText.Notes(reweighted.Result, reweighted.Cap, solver);
        return reweighted.IsBlended ? notes.Prepend(Blended) : notes;
    }

    public static string Table(Standings standings)
    {
        // Every item that may be in the top is of interest.
        var lastInDoubt = standings.Ranked.ToList().FindLastIndex(item => item.Ranks?.Low <= standings.Top);
        var shown = standings.Ranked.Take(Math.Max(standings.Top + 1, Math.Min(lastInDoubt + 1, standings.Top + MostExtraRows))).ToList();
        string[] header = ["rank", "item", "score", standings.Convergence is null ? "" : "se", "comparisons"];
        var table = TextTable.Format(
            standings.HasIntervals ? [.. header, "rank_low", "rank_high", $"top {Words.Number(standings.Top)}"] : header,
            shown.Select(item => Cells(standings, item)));
        var home = standings.Home is var (score, error)
            ? $"\nhome advantage {standings.Points(score)}, with a standard error of {standings.Points(error)}"
            : "";
        var more = standings.Ranked.Count - shown.Count;
        return $"{standings.Label()}: {standings.Scale()}\n{table}"
            + (more > 0 ? $"\n… and {Words.Number(more)} more; --top shows more, and --format csv all." : "") + home;
    }

    public static IEnumerable<string> Findings(Standings standings)
    {
        if (standings.HasIntervals)
        {
            var verdicts = standings.Ranked.ToLookup(item => item.Ranks!.InTop(standings.Top));
            yield return $"The top {Words.Number(standings.Top)}, at 95 % for all items at once: {Words.Number(verdicts[TopVerdict.In].Count())} surely in, "
                + $"{Words.Number(verdicts[TopVerdict.Undecided].Count())} undecided, and {Words.Number(verdicts[TopVerdict.Out].Count())} surely out.";
        }
        else if (standings.Separation is { } separation)
        {
            var (last, next) = (standings.Ranked[separation.K - 1], standings.Ranked[separation.K]);
            yield return $"The top {Words.Number(separation.K)} is {(separation.IsClear ? "" : "not ")}separated from the next item at the 95 % level: "
                + $"{Words.Quoted(last.Name)} leads {Words.Quoted(next.Name)} by {standings.Points(separation.Lead)}, "
                + $"with a standard error of {standings.Points(separation.Error)}.";
        }

        if (standings.Unranked.Count > 0)
        {
            yield return $"Ranked the largest strongly connected group, of {Words.Count(standings.Ranked.Count, "item")}. "
                + $"No MLE exists for the other {Words.Number(standings.Unranked.Count)}; --prior ranks them too.";
        }

        foreach (var reason in standings.Unranked.GroupBy(item => item.Reason).OrderBy(reason => reason.Key, StringComparer.Ordinal))
        {
            var rest = reason.Count() - MostNamesListed;
            yield return $"  {reason.Key}: {string.Join(", ", reason.Take(MostNamesListed).Select(item => Words.Printable(item.Name)))}"
                + (rest > 0 ? $", and {Words.Number(rest)} more (--format json lists all)" : "");
        }

        if (standings.Reweighted is var (before, result, cap, _))
        {
            yield return $"Reweighted to at most {Words.Number(cap, "#,0.#")} comparisons an item; "
                + $"standard errors take the sandwich form.\n{ReweightText.Format(before, result)}";
        }

        yield return standings.Convergence is { } fit
            ? $"{standings.Label()}: converged in {Words.Count(fit.Iterations, "Newton step")}, to a largest gradient of {Words.Number(fit.Residual, "0.0E0")}."
            : $"{standings.Label()} gives no standard errors.";
        if (standings.HasSampledErrors)
        {
            yield return $"At this size the items' standard errors are estimated from {Covariance.Samples} random solves. That of the lead is exact.";
        }
    }

    private static string[] Cells(Standings standings, RankedItem item)
    {
        string[] cells =
            [Words.Number(item.Rank), item.Name, standings.Points(item.Score), standings.Points(item.Error), Words.Number(item.Comparisons, "#,0.#")];
        return item.Ranks is { } ranks ? [.. cells, Words.Number(ranks.Low), Words.Number(ranks.High), ranks.InTop(standings.Top).Word()] : cells;
    }

    private static string Points(this Standings standings, double score) => Words.Number(score, standings.EloAnchor is null ? "0.0000" : "0.0");
}
