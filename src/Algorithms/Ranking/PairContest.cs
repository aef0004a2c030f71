using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Ranking;

/// <summary>Observed games of two. If nothing else holds the tournament, its memory is freed on the way.</summary>
internal sealed class PairContest(Tournament tournament) : IContest
{
    private readonly HeldTournament held = new(tournament);

    private Tournament Tournament => held.Value;

    public Components StrongComponents() => Tournament.StrongComponents();

    public Components ConnectedComponents() => Tournament.ConnectedComponents();

    public (double Wins, double Losses)[] Records() => Tournament.Records();

    public IEnumerable<(IContest Part, int[] Items)> Split(Components groups) =>
        groups.Split(Tournament.Graph).Select(Tournament.Restrict).Select(group => ((IContest)new PairContest(group.Part), group.Items));

    public void KeepOnly(Components groups, int label) => held.KeepOnly(Array.ConvertAll(groups.Label, own => own == label));

    public Fitted Fit(RankOptions options, Compute compute)
    {
        Memory.Reclaim(Tournament.Graph.EdgeCount);
        var isPlain = options is { IsLikelihood: true, IsWeighted: false } && Tournament.Venues is null;
        return isPlain ? FitPlainly(options, compute) : FitWithEdges(options, compute);
    }

    /// <summary>The plain fit needs only the wins and the rows' weights, so a large tournament is let go of as those are made.</summary>
    private Fitted FitPlainly(RankOptions options, Compute compute)
    {
        var (edges, wins) = (Tournament.Graph.EdgeCount, Comparisons.CountWins(Tournament.Graph, Tournament.Counts, Tournament.Shares));
        var weights = held.TakeWeights();
        Memory.Reclaim(edges);
        var solver = new NewtonSolver(weights);
        var fit = solver.Fit(wins, options.Lambda, compute);
        return new(fit.Scores, weights.Degree, fit, new(solver.Likelihood.Hessian, options.Lambda, compute));
    }

    private Fitted FitWithEdges(RankOptions options, Compute compute)
    {
        var counted = WeightedGraph.Own(Tournament.Graph, Tournament.Counts);
        var comparisons = counted.Laplacian.Degree;
        if (Tournament.Venues is { } venues)
        {
            var withHome = new HomeModel(Tournament, venues, options.Lambda).Fit(compute);
            return new(withHome.Fit.Scores, comparisons, withHome.Fit, withHome.Covariance, withHome.Home);
        }

        bool LeavesAnMle(IWeightedEdges weighted) => new Comparisons((WeightedGraph)weighted, Tournament.Shares).IsStronglyConnected();
        var reweighted = options.IsWeighted ? Reweighted.Of(counted, options, LeavesAnMle, compute.Cancellation) : null;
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
}
