using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Estimators;

/// <summary>What <see cref="NewtonMethod"/> must know of the pairs or the rankings, beside the loss's derivatives.</summary>
internal interface INewtonEdges
{
    /// <summary>For each item, the size of the sums that make its gradient, and so of their rounding.</summary>
    double[] Degree { get; }

    /// <summary>The most that a step changes the lead between two items that were compared.</summary>
    double LargestChange(double[] step);
}

internal sealed class PairSteps(Laplacian weights) : INewtonEdges
{
    public double[] Degree => weights.Degree;

    [MethodImpl(Kernel.Hot)]
    public double LargestChange(double[] step)
    {
        // Only an edge whose higher end is further from the least step than the change so far can raise it, which spares most rows.
        var (min, max) = Vectors.Extremes(step);
        var change = Math.Max(LargestChangeAt(step, step.AsSpan().IndexOf(min)), LargestChangeAt(step, step.AsSpan().IndexOf(max)));
        for (var item = 0; item < step.Length; item++)
        {
            if (step[item] - min > change)
            {
                change = double.MaxNative(change, LargestChangeAt(step, item));
            }
        }

        return change;
    }

    [MethodImpl(Kernel.Hot)]
    private unsafe double LargestChangeAt(double[] step, int item)
    {
        var adjacency = weights.Adjacency;
        Vector256<double> own = Vector256.Create(step[item]), most = default;
        fixed (int* neighbor = adjacency.Neighbor)
        fixed (double* weight = weights.SlotWeights, steps = step)
        {
            for (nint slot = adjacency.Start[item], end = adjacency.Start[item + 1]; slot < end; slot += 4)
            {
                var change = Vector256.Abs(own - Kernel.Gather(steps, neighbor + slot));
                most = Vector256.MaxNative(most, change & Vector256.GreaterThan(Vector256.Load(weight + slot), default));
            }
        }

        return Kernel.Max(most);
    }
}
