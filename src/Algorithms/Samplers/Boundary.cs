using TopK.Algorithms.Custom;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;

namespace TopK.Algorithms.Samplers;

/// <summary>Spends comparisons where the top K is in doubt. It fits all that is known, makes a round of comparisons, and fits again.</summary>
internal sealed class Boundary : ISampler
{
    // A round adds this share to the comparisons so far. Smaller rounds gain little more, and each costs a fit.
    private const double Growth = 1.0 / 8;

    public bool NeedsTop => true;

    [MethodImpl(Kernel.Hot)]
    public double[]? Run(Arena arena)
    {
        while (arena.Left > 0)
        {
            var data = arena.Data;
            var pairs = new Comparisons(new(new Graph(data.N, data.Disguise.First, data.Disguise.Second), data.Count), data.Share.ToArray());
            var solver = new NewtonSolver(pairs.Weighted);
            var scores = solver.Fit(pairs.Wins, Doubts.Ridge, arena.Compute).Scores;
            var doubts = new Doubts(scores, solver.Likelihood.Hessian.Degree, arena.K);

            // A round's size does not depend on the budget, so a larger budget goes on where a smaller one ended.
            var round = Math.Max(arena.N, Growth * pairs.Weighted.Laplacian.Degree.Sum() / 2);
            for (var left = (int)Math.Min(round, arena.Left); left > 0; left--)
            {
                var (a, b) = doubts.DrawPair(arena.Choices);
                arena.Compare(a, b);
            }
        }

        return null;
    }
}
