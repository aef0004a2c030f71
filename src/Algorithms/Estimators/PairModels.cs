using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Estimators;

/// <summary>The likelihoods that an MLE can take in place of Bradley and Terry's.</summary>
internal enum LikelihoodName
{
    Thurstone,
    Davidson,
}

/// <summary>The derivatives of one comparison's loss: by the lead x, and by the log of ν where a model has ties.</summary>
internal readonly record struct PairDerivatives(double Slope, double Curvature, double TieSlope = 0, double Mixed = 0, double TieCurvature = 0);

internal interface IPairModel
{
    /// <param name="share">Won by the leader, with a tie as half a win.</param>
    PairDerivatives At(double lead, double nu, double share, double ties);

    /// <summary>For data whose wins are strongly connected.</summary>
    bool HasMle(Comparisons data) => true;
}

/// <summary>The loss −y·ln Φ(z) − (1 − y)·ln Φ(−z), on the scale of the link <c>probit</c>.</summary>
internal sealed class ThurstoneModel : IPairModel
{
    public PairDerivatives At(double lead, double nu, double share, double ties)
    {
        var z = ProbitLink.Scale * lead;
        var (ahead, behind) = (StandardNormal.DensityOverCdf(z), StandardNormal.DensityOverCdf(-z));
        var curvature = share * ahead * (ahead + z) + (1 - share) * behind * (behind - z);
        return new(ProbitLink.Scale * ((1 - share) * behind - share * ahead), ProbitLink.Scale * ProbitLink.Scale * curvature);
    }
}

/// <summary>A win, a tie and a loss are as e^(x/2) : ν : e^(−x/2).</summary>
internal sealed class DavidsonModel : IPairModel
{
    private const double Rounding = 1e-12;

    public PairDerivatives At(double lead, double nu, double share, double ties)
    {
        var half = PortableMath.Exp(Math.Clamp(lead / 2, -300, 300));
        var sum = half + nu + 1 / half;
        var (win, tie, loss) = (half / sum, nu / sum, 1 / half / sum);
        return new(
            Slope: (1 - share) * (win + tie / 2) - share * (loss + tie / 2),
            Curvature: win * loss + tie * (win + loss) / 4,
            TieSlope: tie - ties,
            Mixed: -tie * (win - loss) / 2,
            TieCurvature: tie * (win + loss));
    }

    /// <summary>
    /// The scores and ν run off together if the items can be placed so that every winner leads by 1 or more, and every tie is within 1.
    /// That is possible unless some cycle of results has more wins than ties.
    /// </summary>
    public bool HasMle(Comparisons data)
    {
        var steps = StepsOf(data).ToList();
        var places = new int[data.Weighted.Graph.VertexCount];
        if (HasCycleOfWins(steps, places.Length))
        {
            return true;
        }

        // Bellman and Ford: without such a cycle, the places settle within n rounds.
        for (var round = 0; round < places.Length; round++)
        {
            var hasMoved = false;
            foreach (var (from, to, most) in steps.Where(step => places[step.To] > places[step.From] + step.Most))
            {
                places[to] = places[from] + most;
                hasMoved = true;
            }

            if (!hasMoved)
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasCycleOfWins(List<(int From, int To, int Most)> steps, int items)
    {
        var wins = new Graph(items, steps.Where(step => step.Most < 0).Select(step => (step.From, step.To)));
        return new Comparisons(new(wins), Enumerable.Repeat(1.0, wins.EdgeCount).ToArray()).Groups().Count < items;
    }

    /// <summary>How much higher one item may be placed than another.</summary>
    private static IEnumerable<(int From, int To, int Most)> StepsOf(Comparisons data)
    {
        var graph = data.Weighted.Graph;
        foreach (var edge in Enumerable.Range(0, graph.EdgeCount).Where(edge => data.Weighted.Weights[edge] > 0))
        {
            var (a, b, ties) = (graph.First[edge], graph.Second[edge], data.Ties?[edge] ?? 0);
            foreach (var (own, other, share) in new[] { (a, b, data.Shares[edge]), (b, a, 1 - data.Shares[edge]) })
            {
                var hasWon = share - ties / 2 > Rounding;
                if (hasWon || ties > 0)
                {
                    yield return (own, other, hasWon ? -1 : 1);
                }
            }
        }
    }
}
