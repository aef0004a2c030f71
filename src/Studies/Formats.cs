namespace TopK.Studies;

/// <summary>A study has the least format that can hold it, so one that uses nothing new stays open to older releases.</summary>
public static class Formats
{
    /// <summary>A new key, model or metric needs none of its own. Raise this when a release could misread what a newer one stores.</summary>
    public const int Latest = 3;

    /// <summary>The abilities that the releases of each older format had, beyond those before them.</summary>
    private static readonly HashSet<string>[] Added =
    [
        [
            .. Abilities.Of(GridKeys.Adversary, "none two-cliques clusters:count:sizes:within non-uniform:max:skew hubs:count:density".Split(' ')),
            .. Abilities.Of(GridKeys.Adversary, "band:width:density bipartite:fraction:density spectral:density".Split(' ')),
            .. Abilities.Of(GridKeys.Scores, "two-level linear:kappa three-level:kappa".Split(' ')),
            .. Abilities.Of(GridKeys.Estimator, "mle-er mle weighted-mle rank-centrality weighted-rank-centrality regularized-mle:lambda borda".Split(' ')),
        ],
        [
            Abilities.Python, Abilities.CSharp, Abilities.AutoOracle, GridKeys.Graph.Name,
            .. Abilities.Of(GridKeys.Adversary, ["join:first:last:with-first:with-last:density"]),
            .. Abilities.Of(GridKeys.Scores, ["leaders:count:kappa", "fitted"]),
            .. Abilities.Of(GridKeys.Link, ["logistic", "probit", "lapse:rate"]),
            .. Abilities.Of(GridKeys.Estimator, "mle-er mle weighted-mle rank-centrality weighted-rank-centrality".Split(' ').Select(name => name + "-theory")),
        ],
    ];

    public static int NeededBy(StudyData study)
    {
        var ofFiles = study.Files.Select(file => file.HasLaterModels ? OlderFormats.Last + 1 : OlderFormats.Last).DefaultIfEmpty(OlderFormats.First).Max();
        return Abilities.UsedBy(study).Select(FirstWith).Append(ofFiles).Max();
    }

    internal static int FirstWith(string ability) => Array.FindIndex(Added, added => added.Contains(ability)) is >= 0 and var index ? index + 1 : Latest;

    internal static StudyData InLeastFormat(this StudyData study)
    {
        study.SetFormat(NeededBy(study));
        return study;
    }
}
