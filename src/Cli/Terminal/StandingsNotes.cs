using TopK.Algorithms.Ranking;
using TopK.Algorithms.Reweighting;

namespace TopK.Cli.Terminal;

/// <summary>What goes beside a ranking in every format.</summary>
internal static class StandingsNotes
{
    private const int MostNamesListed = 12;

    public static IEnumerable<string> Of(IReadOnlyList<Standings> groups, ReweightOptions solver)
    {
        IEnumerable<string> Each(Func<Standings, IEnumerable<string>> notes) => groups.Take(StandingsText.MostGroups)
            .SelectMany(notes, (standings, note) => standings.Group is { } group ? $"Group {Words.Number(group)}: {note}" : note);
        return [.. Each(OnTop), .. OnGroups(groups), .. Each(OnFit), .. Each(standings => OnReweighting(standings, solver))];
    }

    private static IEnumerable<string> OnTop(Standings standings)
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
    }

    private static IEnumerable<string> OnGroups(IReadOnlyList<Standings> groups)
    {
        var standings = groups[0];
        if (standings.ConnectedGroups > 1)
        {
            yield return $"Warning: the items form {Words.Count(standings.ConnectedGroups, "group")} that never met, so no comparison says how "
                + "the items of one stand to those of another. --groups ranks each by itself.";
        }

        if (standings.Group is not null)
        {
            yield return $"Ranked {Words.Count(groups.Count, "group")}. Scores of different groups cannot be compared."
                + (standings.Unranked.Count > 0 ? $" In none of them: {Words.Count(standings.Unranked.Count, "item")}." : "");
        }
        else if (standings.Unranked.Count > 0)
        {
            var mayFormGroups = standings.Unranked.Count(item => item.Reason == "not connected") > 1;
            yield return $"Ranked the largest strongly connected group, of {Words.Count(standings.Ranked.Count, "item")}. "
                + $"No MLE exists for the other {Words.Number(standings.Unranked.Count)}; --prior ranks them too"
                + (mayFormGroups ? ", and --groups ranks any groups among them by themselves." : ".");
        }

        foreach (var reason in standings.Unranked.GroupBy(item => item.Reason).OrderBy(reason => reason.Key, StringComparer.Ordinal))
        {
            var rest = reason.Count() - MostNamesListed;
            yield return $"  {reason.Key}: {string.Join(", ", reason.Take(MostNamesListed).Select(item => Words.Printable(item.Name)))}"
                + (rest > 0 ? $", and {Words.Number(rest)} more (--format json lists all)" : "");
        }
    }

    private static IEnumerable<string> OnFit(Standings standings)
    {
        if (standings.Reweighted is var (before, result, cap, _))
        {
            yield return $"Reweighted to at most {Words.Number(cap, "#,0.#")} comparisons an item; "
                + $"standard errors take the sandwich form.\n{ReweightText.Format(before, result)}";
        }

        yield return standings.Convergence is { } fit
            ? $"{standings.Label()}: converged in {Words.Count(fit.Iterations, "Newton step")}, to a largest gradient of {Words.Number(fit.Residual, "0.0E0")}."
            : $"{standings.Label()} gives no standard errors.";
        if (standings.HasSimulatedNoise)
        {
            yield return "The pairs of one ranking depend on each other. The standard errors allow for that, by rankings drawn from the fitted scores.";
        }

        if (standings.HasSampledErrors)
        {
            yield return $"At this size the items' standard errors are estimated from {Covariance.Samples} random solves. That of the lead is exact.";
        }
    }

    private static IEnumerable<string> OnReweighting(Standings standings, ReweightOptions solver)
    {
        const string Blended = "The best weights dropped some item's only wins or losses, "
            + "so 1 % of the weight was spread over all comparisons to keep the estimate finite.";
        if (standings.Reweighted is not { } reweighted)
        {
            return [];
        }

        var notes = ReweightText.Notes(reweighted.Result, reweighted.Cap, solver);
        return reweighted.IsBlended ? notes.Prepend(Blended) : notes;
    }
}
