using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Spectral;
using TopK.Cli.Terminal;

namespace TopK.Cli.Ranking;

/// <summary>The paper's Algorithm 1 on observed comparisons, with the checks and the errors that real data need.</summary>
internal sealed class Ranker(Tournament tournament, string[] names, RankOptions options)
{
    // Scores closer than this differ only by the solver's rounding.
    private const int TieDecimals = 8;

    private readonly List<string> notes = [];

    public Standings Rank(Compute compute)
    {
        var unranked = options.Lambda > 0 || options.IsWinRate ? [] : KeepLargestComponent();
        Memory.Reclaim(tournament.Graph.EdgeCount);
        var reference = options.Reference is null ? (int?)null : FindReference(options.Reference, unranked);
        var counted = WeightedGraph.Own(tournament.Graph, tournament.Counts);
        var reweighted = options.IsWeighted ? Reweight(counted, compute.Cancellation) : null;
        var (data, solver) = (new Comparisons(reweighted?.Result.Weighted ?? counted, tournament.Shares), new NewtonSolver(reweighted?.Result.Weighted ?? counted));
        var fit = options.IsLikelihood ? solver.Fit(data.Wins, options.Lambda, compute) : null;
        var scores = fit?.Scores ?? options.Method.Fit(data, solver, compute).Scores;
        var covariance = fit is null ? null : new Covariance(solver.Likelihood.Hessian, data.Weighted, reweighted is null ? null : tournament.Counts, options.Lambda, compute);
        var variances = covariance?.Variances(reference, covariance.IsExactAffordable);

        int[] order = [.. Enumerable.Range(0, names.Length).OrderByDescending(item => Math.Round(scores[item], TieDecimals))];
        var ranked = new List<RankedItem>();
        foreach (var (place, item) in order.Index())
        {
            var rank = place > 0 && Math.Round(scores[order[place - 1]], TieDecimals) == Math.Round(scores[item], TieDecimals) ? ranked[^1].Rank : place + 1;
            ranked.Add(new(rank, names[item], scores[item] - (reference is { } origin ? scores[origin] : 0), Math.Sqrt(variances?[item] ?? double.NaN), counted.Laplacian.Degree[item]));
        }

        var k = options.Top;
        return new(options.Estimator, ranked, unranked, k)
        {
            Lambda = options.Lambda,
            IsWinRate = options.IsWinRate,
            Reference = reference is { } index ? names[index] : null,
            Separation = k < order.Length && covariance is not null
                ? new(k, Math.Max(0, scores[order[k - 1]] - scores[order[k]]), Math.Sqrt(covariance.OfDifference(order[k - 1], order[k])))
                : null,
            Convergence = fit,
            HasSampledErrors = covariance is { IsExactAffordable: false },
            Reweighted = reweighted,
            Notes = notes,
        };
    }

    /// <summary>Outside a strongly connected component the MLE runs off to infinity, and any number given there is the solver's accident.</summary>
    private List<UnrankedItem> KeepLargestComponent()
    {
        var components = tournament.StrongComponents();
        if (components.Count == 1)
        {
            return [];
        }

        if (components.Count == names.Length)
        {
            throw new BadInputException("No MLE exists for any two items: the wins form no cycle, so every score could grow without end. --prior ranks them all the same.");
        }

        var (largest, records) = (components.Largest(), tournament.Records());
        List<UnrankedItem> unranked =
        [
            .. from item in Enumerable.Range(0, names.Length)
               where components.Label[item] != largest
               select new UnrankedItem(names[item], records[item].Losses == 0 ? "never lost" : records[item].Wins == 0 ? "never won" : "not connected"),
        ];
        tournament.Graph.ReleaseAdjacency();
        Memory.Reclaim(tournament.Graph.EdgeCount);
        (tournament, var items) = tournament.Restrict(components, largest);
        names = Array.ConvertAll(items, item => names[item]);
        return unranked;
    }

    private int FindReference(string given, List<UnrankedItem> unranked) => Array.IndexOf(names, given.Trim()) is >= 0 and var item ? item
        : throw new BadInputException(unranked.Find(other => other.Name == given) is { } left
            ? $"--reference: {Words.Quoted(given)} is not ranked ({left.Reason})."
            : $"--reference: there is no item {Words.Quoted(given)}. Did you mean {Words.Quoted(Words.Nearest(given, names))}?");

    private Reweighted Reweight(WeightedGraph counted, CancellationToken cancellation)
    {
        var cap = options.MaxDegree ?? Math.Max(1, Math.Floor(2 * MathNet.Numerics.Statistics.Statistics.Median(counted.Laplacian.Degree)));
        var result = Reweighter.Reweight(counted, cap, options.Solver, cancellation);
        if (options.Lambda == 0 && !new Comparisons(result.Weighted, tournament.Shares).IsStronglyConnected())
        {
            notes.Add("The best weights dropped some item's only wins or losses, so 1 % of the weight was spread over all pairs to keep the estimate finite.");
            result = Blend(result, counted, cap, cancellation);
        }

        notes.AddRange(ReweightText.Notes(result, cap, options.Solver));
        return new(counted, result, cap);
    }

    /// <summary>Mixes in weights that are positive on every pair. Both are feasible, so the mixture is, and it keeps 99 % of the gap.</summary>
    private static ReweightResult Blend(ReweightResult best, WeightedGraph counted, double cap, CancellationToken cancellation)
    {
        var (graph, degrees) = (counted.Graph, counted.Laplacian.Degree);
        double Even(int edge) => counted.Weights[edge] * Math.Min(1, cap / Math.Max(degrees[graph.First[edge]], degrees[graph.Second[edge]]));
        var mixed = WeightedGraph.Own(graph, [.. Enumerable.Range(0, graph.EdgeCount).Select(edge => 0.99 * best.Weighted.Weights[edge] + 0.01 * Even(edge))]);
        return new(mixed, Spectrum.Gap(mixed, cancellation), best.GapBefore, best.UpperBound, best.Rounds);
    }
}
