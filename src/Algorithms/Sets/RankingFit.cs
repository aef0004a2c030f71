using TopK.Algorithms.Estimators;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Sets;

/// <summary>
/// Minimises the Plackett–Luce loss plus ridge·‖θ‖²/2. Steps by the Hessian's diagonal alone cost one light pass each, and on a random
/// design they are all that it takes. As soon as one gains too little, Newton's method takes over, which converges on any design.
/// </summary>
internal sealed class RankingFit : INewtonEdges
{
    // A diagonal step must leave no more than this share of the distance.
    private const double SlowestGain = 0.6;

    // Within this distance, the diagonal hardly changes any more.
    private const double SettledDistance = 0.1;

    private readonly Rankings rankings;
    private readonly PlackettLuce loss;
    private readonly NewtonMethod newton;
    private readonly double[] noWins;

    public RankingFit(Rankings rankings)
    {
        (this.rankings, loss) = (rankings, new(rankings));
        (Degree, noWins) = (new double[rankings.ItemCount], new double[rankings.ItemCount]);
        newton = new(this, loss.Gradient, loss.Diagonal);
    }

    /// <summary>Four times the diagonal at equal scores, as a pair's degree is.</summary>
    public double[] Degree { get; }

    /// <summary>Without a ridge, the rankings must be strongly connected.</summary>
    public NewtonFit Solve(double ridge, Compute compute)
    {
        var quick = ByTheDiagonal(ridge, compute, out var hasConverged);
        if (hasConverged)
        {
            return quick;
        }

        foreach (var pass in newton.Fit(noWins, ridge, proof: null, start: quick.Scores))
        {
            if (pass.Kind == PassKind.Evaluate)
            {
                loss.Evaluate(pass.Input, withDiagonal: true, compute);
            }
            else
            {
                loss.Multiply(pass.Input, pass.Output, compute);
            }
        }

        return newton.Result with { Iterations = quick.Iterations + newton.Result.Iterations };
    }

    [MethodImpl(Kernel.Hot)]
    public double LargestChange(double[] step)
    {
        var change = 0.0;
        foreach (var row in rankings.Rows())
        {
            double least = double.PositiveInfinity, most = double.NegativeInfinity;
            foreach (var item in row.Items.Span)
            {
                (least, most) = (double.MinNative(least, step[item]), double.MaxNative(most, step[item]));
            }

            change = double.MaxNative(change, most - least);
        }

        return change;
    }

    private NewtonFit ByTheDiagonal(double ridge, Compute compute, out bool hasConverged)
    {
        double[] scores = new double[Degree.Length], before = new double[Degree.Length];
        var lastDistance = double.PositiveInfinity;
        for (var steps = 0; ; steps++)
        {
            loss.Evaluate(scores, withDiagonal: lastDistance > SettledDistance, compute);
            if (steps == 0)
            {
                Vectors.Scale(4, loss.Diagonal, Degree);
            }

            var (residual, distance, excess) = newton.Gradient(scores, noWins, ridge);
            hasConverged = excess <= 1;
            if (hasConverged || !(distance < SlowestGain * lastDistance))
            {
                return new(hasConverged || distance < lastDistance ? scores : before, steps, residual);
            }

            (before, scores, lastDistance) = (scores, before, distance);
            Step(before, ridge, NewtonMethod.SafeLength(distance), scores);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Step(double[] from, double ridge, double length, double[] to)
    {
        for (var item = 0; item < from.Length; item += 4)
        {
            var (own, ridges) = (Vectors.Four(from, item), Vector256.Create(ridge));
            Vectors.Put(own - length * (Vectors.Four(loss.Gradient, item) + ridges * own) / (Vectors.Four(loss.Diagonal, item) + ridges), to, item);
        }

        Vectors.Center(to);
    }
}
