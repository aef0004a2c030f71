namespace TopK.Tests.Histories;

/// <summary>A study file and its code, as someone edits them over days.</summary>
/// <param name="Sampling">A count of trials, a precision, or a search.</param>
/// <param name="Edit">Which version of the code it has.</param>
internal sealed record Draft(string Sampling, string[] Items, string[] Gaps, string[] Links, string[] Estimators, string[] Metrics, int Edit)
{
    private static readonly string[] Samplings =
    [
        "trials: 7", "trials: 20", "trials: 45", "trials: {min: 10, max: 60, half-width: 0.17}",
        "search: {over: L, from: 1, to: 40, target: 0.5, precision: 0.5, max-trials: 300}",
    ];

    private static readonly string[] AllItems = ["6", "7", "8"], AllGaps = ["0.5", "2"], AllLinks = ["logistic", "wary"];
    private static readonly string[] AllEstimators = ["mle", "weighted-mle", "wins", "brittle", "'wins:prior=1'"];
    private static readonly string[] AllMetrics = ["exact", "linf", "graph", "kendall", "coverage", "spread", "touchy"];

    public bool KeepsEstimates { get; private init; }

    public string Yaml => $$"""
        name: s
        {{(KeepsEstimates ? "keep: estimates" : "")}}
        code: [models.py]
        {{Sampling}}
        estimators: [{{string.Join(", ", Estimators)}}]
        metrics: [{{string.Join(", ", Metrics)}}]
        grid: {n: [{{string.Join(", ", Items)}}], p: 0.8, k: 2, delta: [{{string.Join(", ", Gaps)}}], link: [{{string.Join(", ", Links)}}]{{Comparisons}}}
        """;

    private string Comparisons => Sampling.StartsWith("search", StringComparison.Ordinal) ? "" : ", L: [1, 40]";

    public static Draft First(Random random) =>
        new(One(random, Samplings), Some(random, AllItems), Some(random, AllGaps), Some(random, AllLinks), Some(random, AllEstimators), Some(random, AllMetrics), Edit: 0);

    /// <summary>Messages differ from trial to trial. Some failures are for good, and others last while a file exists.</summary>
    public string Code(string outage) => $$"""
        import os, warnings
        import numpy as np
        from topk import estimator, link, metric

        def fail_in_passing(draw):
            if draw < 0.1 and os.path.exists({{System.Text.Json.JsonSerializer.Serialize(outage)}}):
                warnings.warn("the network is slow")
                raise OSError("the network is down")

        @estimator
        def wins(data, prior=0):
            draw = data.rng.random()
            fail_in_passing(draw)
            if draw > 0.8:
                warnings.warn(f"drew {draw}")
            won = np.bincount(data.a, data.share, data.n) + np.bincount(data.b, 1 - data.share, data.n)
            extras = {"of_eight": draw} if data.n == 8 and draw > 0.9 else {}
            return won + {{Edit}} * data.rng.random(data.n) + prior, {"won": won, **extras}

        @estimator
        def brittle(data):
            draw = data.rng.random()
            if data.n == 7 and draw < 0.05:
                raise ValueError(f"drew {draw}")
            return data.rng.random(data.n), {"undefined": np.nan}

        @link
        def wary(lead):
            if len(lead) and 1 < lead.max() < 3:
                warnings.warn("a wide lead")
            return 0.5 + lead / (2 + 2 * np.abs(lead))

        @metric(stand_ins=True)
        def spread(result):
            fail_in_passing(abs(result.estimate[0]) * 1000 % 1)
            if result.estimate[0] < result.estimate[-1]:
                warnings.warn("upside down")
            return np.ptp(result.extras["won"]) if "won" in result.extras else np.ptp(result.estimate)

        @metric(stand_ins=True)
        def touchy(result):
            if len(result.estimate) == 6 and abs(result.estimate[1]) * 1000 % 1 > 0.95:
                raise ValueError("touched")
            return result.estimate[0]
        """;

    public Draft Edited(Random random) => random.Next(11) switch
    {
        0 or 1 => this with { Sampling = One(random, Samplings) },
        2 => this with { Items = Toggle(random, Items, AllItems) },
        3 => this with { Gaps = Toggle(random, Gaps, AllGaps), Links = Toggle(random, Links, AllLinks) },
        4 => this with { Estimators = Toggle(random, Estimators, AllEstimators) },
        5 => this with { Edit = 1 - Edit },
        6 or 7 => this with { KeepsEstimates = !KeepsEstimates },
        _ => this with { Metrics = Toggle(random, Metrics, AllMetrics) },
    };

    private static string One(Random random, string[] all) => all[random.Next(all.Length)];

    private static string[] Some(Random random, string[] all) => [.. random.GetItems(all, 1 + all.Length / 3).Distinct()];

    /// <summary>Adds a value or takes it out, unless it is the last.</summary>
    private static string[] Toggle(Random random, string[] present, string[] all)
    {
        var value = One(random, all);
        return present is [_, _, ..] && present.Contains(value) ? [.. present.Except([value])] : [.. present.Union([value])];
    }
}
