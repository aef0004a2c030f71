using TopK.Algorithms.Estimators;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Ranking;

/// <summary>What playing at home adds to a score.</summary>
internal sealed record HomeAdvantage(double Score, double Error);

/// <summary>
/// Fits P(i beats j) = σ(θᵢ − θⱼ + h·venue) by Newton's method. The Hessian is a Laplacian H with one more row (b, c),
/// which is eliminated: h has the information c − b·H⁻¹b.
/// </summary>
internal sealed class HomeModel
{
    private const int MostIterations = 500;
    private const double Tolerance = 1e-8, SolveReduction = 1e-10;

    // For each game at a home ground. Information falls like e^−|h| when h runs off to infinity.
    private const double LeastInformation = 1e-10;

    private readonly Tournament tournament;
    private readonly sbyte[] venues;
    private readonly double ridge;
    private readonly Laplacian hessian;
    private readonly LaplacianSolver solver;
    private readonly double[] scores, gradient, coupling, curvatures;
    private double advantage;

    public HomeModel(Tournament tournament, sbyte[] venues, double ridge)
    {
        (this.tournament, this.venues, this.ridge) = (tournament, venues, ridge);
        hessian = new(tournament.Graph.Adjacency);
        solver = new(hessian);
        (scores, gradient, coupling, curvatures) = (new double[hessian.Size], new double[hessian.Size], new double[hessian.Size], new double[venues.Length]);
    }

    /// <exception cref="NoHomeAdvantageException">The data do not fix the advantage.</exception>
    public (NewtonFit Fit, HomeAdvantage Home, Covariance Covariance) Fit(Compute compute)
    {
        var homeGames = venues.Zip(tournament.Counts, (venue, count) => venue == 0 ? 0 : count).Sum();
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (slope, curvature) = Differentiate();
            var tradeOff = Solve(coupling, compute);
            var information = curvature - Vectors.Dot(coupling, tradeOff);
            if (!(information > LeastInformation * homeGames))
            {
                throw new NoHomeAdvantageException();
            }

            var advantageStep = (slope - Vectors.Dot(tradeOff, gradient)) / information;
            var step = Solve(gradient, compute);
            Vectors.Combine(-advantageStep, tradeOff, 1, step);
            if (Move(step, advantageStep) < Tolerance)
            {
                var error = 1 / Math.Sqrt(information);
                var covariance = new Covariance(hessian, ridge, compute) { Shared = Array.ConvertAll(tradeOff, part => part * error) };
                return (new(scores, iteration, Math.Max(Math.Abs(slope), gradient.Max(Math.Abs))), new(advantage, error), covariance);
            }
        }

        throw new ArithmeticException($"The fit with a home advantage did not converge in {MostIterations} Newton steps.");
    }

    /// <summary>Fills the derivatives that involve the scores, and returns the two in the advantage alone.</summary>
    private (double Slope, double Curvature) Differentiate()
    {
        double slope = 0, curvature = 0;
        Vectors.Scale(ridge, scores, gradient);
        Array.Clear(coupling);
        for (var edge = 0; edge < venues.Length; edge++)
        {
            var ((first, second), venue) = (tournament.Graph.Edge(edge), venues[edge]);
            var lead = scores[first] - scores[second] + venue * advantage;
            var (win, loss) = (PortableMath.Logistic(lead), PortableMath.Logistic(-lead));
            var surplus = tournament.Counts[edge] * (win * (1 - tournament.Shares[edge]) - loss * tournament.Shares[edge]);
            curvatures[edge] = tournament.Counts[edge] * win * loss;
            gradient[first] += surplus;
            gradient[second] -= surplus;
            coupling[first] += venue * curvatures[edge];
            coupling[second] -= venue * curvatures[edge];
            slope += venue * surplus;
            curvature += venue * venue * curvatures[edge];
        }

        hessian.SetWeights(curvatures, scale: 1);
        return (slope, curvature);
    }

    /// <summary>Takes as much of a step as surely lowers the loss, and returns the most that all of it would change a lead.</summary>
    private double Move(double[] step, double advantageStep)
    {
        double ChangeOfLead(int edge) => step[tournament.Graph.First[edge]] - step[tournament.Graph.Second[edge]] + venues[edge] * advantageStep;
        var change = Enumerable.Range(0, venues.Length).Select(ChangeOfLead).Max(Math.Abs);
        var length = NewtonMethod.SafeLength(change);
        Vectors.Combine(-length, step, 1, scores);
        advantage -= length * advantageStep;
        return change;
    }

    private double[] Solve(double[] b, Compute compute)
    {
        var x = new double[b.Length];
        solver.Solve(b, ridge, SolveReduction, x, compute);
        return x;
    }
}
