using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Ranking;

/// <summary>The paper's Algorithm 1 on observed comparisons, with the checks and the errors that real data need.</summary>
internal sealed class Ranker
{
    private readonly HeldTournament held;
    private readonly RankOptions options;
    private string[] names;

    /// <param name="tournament">Serves one ranking. If nothing else holds it, its memory is freed on the way.</param>
    public Ranker(Tournament tournament, string[] names, RankOptions options) => (held, this.names, this.options) = (new(tournament), names, options);

    private Tournament Tournament => held.Value;

    /// <summary>Every group that can be ranked, largest first. The first also lists the items that are in none.</summary>
    public List<Standings> RankGroups(Compute compute)
    {
        var components = options.RanksEveryItem ? Tournament.ConnectedComponents() : Tournament.StrongComponents();
        var parts = components.Split(Tournament.Graph).OrderByDescending(part => part.Vertices.Length).ThenBy(part => part.Vertices[0]);
        var groups = new List<Standings>();
        UnrankedItem?[] unranked = [.. names.Zip(Tournament.Records(), UnrankedItem.Of)];
        foreach (var (part, items) in parts.Select(Tournament.Restrict))
        {
            try
            {
                groups.Add(new Ranker(part, Array.ConvertAll(items, item => names[item]), options).Rank(compute) with { Group = groups.Count + 1 });
                Array.ForEach(items, item => unranked[item] = null);
            }
            catch (NoHomeAdvantageException) when (groups.Count > 0)
            {
                Array.ForEach(items, item => unranked[item] = new(names[item], "no home advantage can be fitted"));
            }
        }

        return groups.Count == 0 ? throw new NoCycleException() : [groups[0] with { Unranked = [.. unranked.OfType<UnrankedItem>()] }, .. groups.Skip(1)];
    }

    public Standings Rank(Compute compute)
    {
        var unranked = options.RanksEveryItem ? [] : KeepLargestComponent();
        Memory.Reclaim(Tournament.Graph.EdgeCount);
        var reference = FindReference(unranked);
        var connectedGroups = options.RanksEveryItem ? Tournament.ConnectedComponents().Count : 1;
        var isPlain = options is { IsLikelihood: true, IsWeighted: false } && Tournament.Venues is null;
        var (scores, comparisons, fit, covariance, home, reweighted) = isPlain ? FitPlainly(compute) : FitWithEdges(compute);
        var variances = covariance?.Variances(reference, covariance.IsExactAffordable);
        var ranges = options.WantsIntervals && covariance is not null ? RankIntervals.Of(scores, covariance, compute) : null;

        var levels = Levels(scores);
        int[] order = [.. Enumerable.Range(0, names.Length).OrderByDescending(item => levels[item])];
        var origin = reference is null ? 0 : scores[reference.Value];
        var ranked = order.Zip(Ranks(order, levels), (item, rank) => new RankedItem(
            rank, names[item], scores[item] - origin, Math.Sqrt(variances?[item] ?? double.NaN), comparisons[item], ranges?[item]));
        var standings = new Standings(options.Estimator, [.. ranked], unranked, options.Top)
        {
            Lambda = options.Lambda,
            IsWinRate = options.IsWinRate,
            Reference = options.Reference,
            Separation = covariance is null ? null : Separate(order, scores, covariance),
            ConnectedGroups = connectedGroups,
            Home = home,
            Convergence = fit,
            HasSampledErrors = covariance is { IsExactAffordable: false },
            Reweighted = reweighted,
        };
        return options.EloAnchor is { } anchor ? standings.InElo(anchor) : standings;
    }

    /// <summary>Tied items share the better rank.</summary>
    private static int[] Ranks(int[] order, double[] levels)
    {
        var ranks = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            var isTied = place > 0 && levels[order[place - 1]] == levels[order[place]];
            ranks[place] = isTied ? ranks[place - 1] : place + 1;
        }

        return ranks;
    }

    /// <summary>The scores as whole multiples of the width of a tie.</summary>
    private double[] Levels(double[] scores)
    {
        var levelsPerUnit = 1 / Ties.Width(scores, options.Lambda, options.Solver.Revision);
        return Array.ConvertAll(scores, score => Math.Round(score * levelsPerUnit));
    }

    /// <summary>The plain fit needs only the wins and the rows' weights, so a large tournament is let go of as those are made.</summary>
    private Fitted FitPlainly(Compute compute)
    {
        var (edges, wins) = (Tournament.Graph.EdgeCount, Comparisons.CountWins(Tournament.Graph, Tournament.Counts, Tournament.Shares));
        var weights = held.TakeWeights();
        Memory.Reclaim(edges);
        var solver = new NewtonSolver(weights);
        var fit = solver.Fit(wins, options.Lambda, compute);
        return new(fit.Scores, weights.Degree, fit, new(solver.Likelihood.Hessian, options.Lambda, compute));
    }

    private Fitted FitWithEdges(Compute compute)
    {
        var counted = WeightedGraph.Own(Tournament.Graph, Tournament.Counts);
        var comparisons = counted.Laplacian.Degree;
        if (Tournament.Venues is { } venues)
        {
            var withHome = new HomeModel(Tournament, venues, options.Lambda).Fit(compute);
            return new(withHome.Fit.Scores, comparisons, withHome.Fit, withHome.Covariance, withHome.Home);
        }

        var reweighted = options.IsWeighted ? Reweight(counted, compute.Cancellation) : null;
        var data = new Comparisons(reweighted?.Result.Weighted ?? counted, Tournament.Shares);
        var solver = new NewtonSolver(data.Weighted);
        if (!options.IsLikelihood)
        {
            return new(options.Method.Fit(data, solver, compute).Scores, comparisons, Reweighted: reweighted);
        }

        var fit = solver.Fit(data.Wins, options.Lambda, compute);
        var covariance = new Covariance(solver.Likelihood.Hessian, data.Weighted, Tournament.Counts, options.Lambda, compute);
        return new(fit.Scores, comparisons, fit, covariance, Reweighted: reweighted);
    }

    private Separation? Separate(int[] order, double[] scores, Covariance covariance)
    {
        if (options.Top >= order.Length)
        {
            return null;
        }

        var (lastIn, firstOut) = (order[options.Top - 1], order[options.Top]);
        return new(options.Top, Math.Max(0, scores[lastIn] - scores[firstOut]), Math.Sqrt(covariance.OfDifference(lastIn, firstOut)));
    }

    /// <summary>Outside a strongly connected component the MLE runs off to infinity, and any number given there is the solver's accident.</summary>
    private List<UnrankedItem> KeepLargestComponent()
    {
        var components = Tournament.StrongComponents();
        if (components.Count == 1)
        {
            return [];
        }

        if (components.Count == names.Length)
        {
            throw new NoCycleException();
        }

        var (largest, records) = (components.Largest(), Tournament.Records());
        List<UnrankedItem> unranked =
        [
            .. from item in Enumerable.Range(0, names.Length)
               where components.Label[item] != largest
               select UnrankedItem.Of(names[item], records[item]),
        ];
        held.KeepOnly(Array.ConvertAll(components.Label, label => label == largest));
        names = [.. names.Where((_, item) => components.Label[item] == largest)];
        return unranked;
    }

    private int? FindReference(List<UnrankedItem> unranked)
    {
        if (unranked.Find(item => item.Name == options.Reference) is { } left)
        {
            throw new UnrankedReferenceException(left);
        }

        return options.Reference is null ? null : Array.IndexOf(names, options.Reference);
    }

    private Reweighted Reweight(WeightedGraph counted, CancellationToken cancellation)
    {
        var cap = options.MaxDegree ?? DegreeLimits.UsualCap(counted);
        var best = Reweighter.Reweight(counted, cap, options.Solver, cancellation);
        var leavesNoMle = options.Lambda == 0 && !new Comparisons(best.Weighted, Tournament.Shares).IsStronglyConnected();
        return new(counted, leavesNoMle ? Blend(best, counted, cap, cancellation) : best, cap, IsBlended: leavesNoMle);
    }

    /// <summary>Mixes in weights that are positive on every pair. Both are feasible, so the mixture is, and it keeps 99 % of the gap.</summary>
    private static ReweightResult Blend(ReweightResult best, WeightedGraph counted, double cap, CancellationToken cancellation)
    {
        double[] weights = [.. new DegreeLimits(counted, cap).EvenWeights().Select((even, edge) => 0.99 * best.Weighted.Weights[edge] + 0.01 * even)];
        var mixed = WeightedGraph.Own(counted.Graph, weights);
        return new(mixed, Spectrum.Gap(mixed, cancellation), best.GapBefore, best.UpperBound, best.Rounds);
    }

    private sealed record Fitted(
        double[] Scores, double[] Comparisons, NewtonFit? Convergence = null, Covariance? Covariance = null,
        HomeAdvantage? Home = null, Reweighted? Reweighted = null);
}
