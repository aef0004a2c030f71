using MathNet.Numerics.LinearAlgebra;
using TopK.Algorithms.Sets;

namespace TopK.Tests.Support;

/// <summary>Plackett and Luce's model choice by choice, with dense matrices, for the linear-time kernels to be checked against.</summary>
internal static class DenseRankings
{
    public static Rankings Of(int n, params IEnumerable<(int[] Items, int Places, double Count)> rows)
    {
        var builder = new RankingsBuilder(n);
        foreach (var (edge, (items, places, count)) in rows.Index())
        {
            builder.Add(items, places, count, edge, count);
        }

        return builder.Build();
    }

    /// <summary>The order of scores plus Gumbel noise.</summary>
    public static int[] Drawn(IEnumerable<int> set, double[] truth, Random random) =>
        [.. set.OrderByDescending(item => truth[item] - Math.Log(-Math.Log(random.NextDouble())))];

    public static (Vector<double> Gradient, Matrix<double> Hessian) Derivatives(Rankings data, double[] scores, Func<int, double>? weightOf = null)
    {
        var (gradient, hessian) = (Vector<double>.Build.Dense(scores.Length), Matrix<double>.Build.Dense(scores.Length, scores.Length));
        foreach (var (row, left) in Choices(data))
        {
            var weight = weightOf?.Invoke(row) ?? data.Weights[row];
            var chances = Array.ConvertAll(left, item => 1 / left.Sum(other => Math.Exp(scores[other] - scores[item])));
            gradient[left[0]] -= weight;
            foreach (var (item, chance) in left.Zip(chances))
            {
                gradient[item] += weight * chance;
                hessian[item, item] += weight * chance;
                foreach (var (other, its) in left.Zip(chances))
                {
                    hessian[item, other] -= weight * chance * its;
                }
            }
        }

        return (gradient, hessian);
    }

    public static double[] Mle(Rankings data, double ridge = 0)
    {
        var n = data.ItemCount;
        var theta = Vector<double>.Build.Dense(n);
        for (var iteration = 0; iteration < 3000; iteration++)
        {
            var (gradient, hessian) = Derivatives(data, [.. theta]);
            var step = (hessian + ridge * Matrix<double>.Build.DenseIdentity(n) + 1.0 / n).Solve(gradient + ridge * theta);
            theta -= step / Math.Max(1, step.AbsoluteMaximum());
            if (step.AbsoluteMaximum() < 1e-9)
            {
                return [.. theta - theta.Average()];
            }
        }

        throw new InvalidOperationException("The dense fit did not converge.");
    }

    public static double[] LuceSpectral(Rankings data)
    {
        var n = data.ItemCount;
        var balance = Matrix<double>.Build.Dense(n, n);
        foreach (var (row, left) in Choices(data))
        {
            foreach (var loser in left[1..])
            {
                balance[left[0], loser] += data.Weights[row] / left.Length;
                balance[loser, loser] -= data.Weights[row] / left.Length;
            }
        }

        balance.SetRow(0, Vector<double>.Build.Dense(n, 1));
        var scores = balance.Solve(Vector<double>.Build.Dense(n, item => item == 0 ? 1 : 0)).PointwiseLog();
        return [.. scores - scores.Average()];
    }

    private static IEnumerable<(int Row, int[] Left)> Choices(Rankings data) =>
        data.Rows().SelectMany(row => Enumerable.Range(0, row.Places).Select(place => (row.Index, row.Items.Skip(place).ToArray())));
}
