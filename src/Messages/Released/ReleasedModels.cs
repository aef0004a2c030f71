namespace TopK.Messages.Released;

/// <summary>The models that the releases of formats 1 and 2 had, each as its key, its name and its parameters.</summary>
internal static class ReleasedModels
{
    private static readonly string[] OfFormat1 =
    [
        "adversary=none", "adversary=two-cliques", "adversary=clusters:count:sizes:within", "adversary=non-uniform:max:skew",
        "adversary=hubs:count:density", "adversary=band:width:density", "adversary=bipartite:fraction:density", "adversary=spectral:density",
        "scores=two-level", "scores=linear:kappa", "scores=three-level:kappa",
        "estimator=mle-er", "estimator=mle", "estimator=weighted-mle", "estimator=rank-centrality", "estimator=weighted-rank-centrality",
        "estimator=regularized-mle:lambda", "estimator=borda",
    ];

    private static readonly string[] AddedInFormat2 =
    [
        "adversary=join:first:last:with-first:with-last:density", "scores=leaders:count:kappa", "scores=fitted",
        "link=logistic", "link=probit", "link=lapse:rate",
        "estimator=mle-er-theory", "estimator=mle-theory", "estimator=weighted-mle-theory",
        "estimator=rank-centrality-theory", "estimator=weighted-rank-centrality-theory",
    ];

    /// <summary>As a worker names them among its abilities: each model, and each of its parameters.</summary>
    public static HashSet<string> AbilitiesOfFormat1 { get; } = [.. OfFormat1.SelectMany(AbilitiesOf)];

    private static HashSet<string> AbilitiesOfFormat2 { get; } = [.. OfFormat1.Concat(AddedInFormat2).SelectMany(AbilitiesOf)];

    /// <summary>The first format whose release could run a built-in model.</summary>
    public static int FirstFormatWith(string key, string spec)
    {
        var needed = AbilitiesOf($"{key}={spec}").ToList();
        if (AbilitiesOfFormat1.IsSupersetOf(needed))
        {
            return 1;
        }

        return AbilitiesOfFormat2.IsSupersetOf(needed) ? 2 : Formats.NamedValues;
    }

    private static IEnumerable<string> AbilitiesOf(string model)
    {
        var parts = model.Split(':');
        return parts.Skip(1).Select(parameter => $"{parts[0]}:{parameter.Split('=')[0]}").Prepend(parts[0]);
    }
}
