using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Estimators;

/// <summary>The (weighted) MLE under another model than Bradley and Terry's.</summary>
internal sealed class PairModelMle(GraphView view, IPairModel model) : IDataEstimator
{
    public GraphView View => view;

    public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute)
    {
        double[]? Mle(Comparisons group) => model.HasMle(group) ? new PairModelFit(model, group, compute).Scores() : null;
        if (data.IsStronglyConnected() && Mle(data) is { } scores)
        {
            return new(scores);
        }

        double[] FitGroup(Comparisons group) => Mle(group) ?? new NewtonSolver(group.Weighted).Fit(group.Wins, ridge: 0, compute).Scores;
        return new(FitByGroups.Scores(data, FitGroup, data.StandIn.Ridge, compute.Cancellation), Exists: false, IsOnScoreScale: false);
    }
}

/// <summary>Newton's method on the scores and the log of ν together. The Hessian is a Laplacian with one more row and column.</summary>
internal sealed class PairModelFit(IPairModel model, Comparisons data, Compute compute)
{
    private const int MostSteps = 500;
    private const double Tolerance = 1e-9, MostGrowthOfNu = 1e6;

    // The step for ν divides by a difference of two solves, which can nearly cancel.
    private const double Reduction = 1e-5, ReductionWithTies = 1e-11;

    // Within this change of the scores, the curvature changes too little for a step to go wrong.
    private const double SafeChange = 0.5;

    private readonly int n = data.Weighted.Graph.VertexCount;
    private readonly Laplacian hessian = new(data.Adjacency);

    /// <summary>Null if ν runs off further than rounding lets it be placed, as it does where only edges of a tiny weight hold it.</summary>
    public double[]? Scores()
    {
        var here = Evaluate(new double[n], FirstNu());
        var largestNu = MostGrowthOfNu * Math.Max(1, here.Nu);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            if (here.Nu > largestNu)
            {
                return null;
            }

            var (step, tieStep) = NewtonStep(here);
            var change = step.Max() - step.Min() + Math.Abs(tieStep);
            here = Along(here, step, tieStep, change);
            if (change < Tolerance)
            {
                Vectors.Center(here.Scores);
                return here.Scores;
            }
        }

        throw new ArithmeticException($"The maximum likelihood fit did not converge in {MostSteps} Newton steps.");
    }

    /// <summary>The best ν for equal scores. With no ties it is 0, and stays so.</summary>
    private double FirstNu()
    {
        var weights = data.Weighted.Weights;
        var tied = data.Ties is null ? 0 : Vectors.Dot(weights, data.Ties.AsSpan(0, weights.Length)) / weights.ToArray().Sum();
        return tied < 1 ? 2 * tied / (1 - tied) : 0;
    }

    private (double[] Step, double TieStep) NewtonStep(Point at)
    {
        hessian.SetWeights(at.Curvatures, scale: 1);
        var step = Solve(at.Gradient);
        if (at.TieCurvature == 0)
        {
            return (step, 0);
        }

        var response = Solve(at.Mixed);
        var tieStep = (at.TieSlope - Vectors.Dot(at.Mixed, step)) / (at.TieCurvature - Vectors.Dot(at.Mixed, response));
        Vectors.Combine(-tieStep, response, 1, step);
        return (step, tieStep);
    }

    /// <summary>The loss is convex, so it has fallen wherever it is still falling.</summary>
    private Point Along(Point from, double[] step, double tieStep, double change)
    {
        for (var length = Math.Min(1, 20 / change); ; length /= 2)
        {
            double[] scores = [.. from.Scores];
            Vectors.Combine(-length, step, 1, scores);
            var there = Evaluate(scores, from.Nu * PortableMath.Exp(-length * tieStep));
            if (!(length * change > SafeChange) || Vectors.Dot(there.Gradient, step) + there.TieSlope * tieStep >= 0)
            {
                return there;
            }
        }
    }

    private double[] Solve(double[] sums)
    {
        var solution = new double[n];
        Vectors.Center(sums);
        new LaplacianSolver(hessian).Solve(sums, ridge: 0, data.Ties is null ? Reduction : ReductionWithTies, solution, compute);
        return solution;
    }

    [MethodImpl(Kernel.Hot)]
    private Point Evaluate(double[] scores, double nu)
    {
        compute.Cancellation.ThrowIfCancellationRequested();
        var graph = data.Weighted.Graph;
        double[] gradient = new double[n], mixed = new double[n], curvatures = new double[graph.EdgeCount];
        double tieSlope = 0, tieCurvature = 0;
        for (var edge = 0; edge < curvatures.Length; edge++)
        {
            var (a, b, weight) = (graph.First[edge], graph.Second[edge], data.Weighted.Weights[edge]);
            var pair = model.At(scores[a] - scores[b], nu, data.Shares[edge], data.Ties?[edge] ?? 0);
            gradient[a] += weight * pair.Slope;
            gradient[b] -= weight * pair.Slope;
            mixed[a] += weight * pair.Mixed;
            mixed[b] -= weight * pair.Mixed;
            curvatures[edge] = weight * pair.Curvature;
            tieSlope += weight * pair.TieSlope;
            tieCurvature += weight * pair.TieCurvature;
        }

        return new(scores, nu, gradient, curvatures, mixed, tieSlope, tieCurvature);
    }

    private sealed record Point(double[] Scores, double Nu, double[] Gradient, double[] Curvatures, double[] Mixed, double TieSlope, double TieCurvature);
}
