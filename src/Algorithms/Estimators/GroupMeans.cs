namespace TopK.Algorithms.Estimators;

/// <summary>Minimises the loss between groups plus ridge·Σ size·mean²/2, by Newton's method with conjugate gradients.</summary>
internal sealed class GroupMeans(WinsBetweenGroups wins, int[] sizes, double ridge)
{
    // In units of score, and far below the width of a tie.
    private const double Tolerance = 1e-12;

    private const int MaxIterations = 1000;

    private readonly double[] ridges = Array.ConvertAll(sizes, size => size * ridge);
    private readonly double[] means = new double[sizes.Length], force = new double[sizes.Length], diagonal = new double[sizes.Length];
    private readonly double[] step = new double[sizes.Length], direction = new double[sizes.Length];
    private readonly double[] scaled = new double[sizes.Length], product = new double[sizes.Length];

    public double[] Fit(CancellationToken cancellation)
    {
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Evaluate();
            ScaleForce();
            var distance = Largest(scaled);
            if (distance <= Tolerance * Math.Max(1, Largest(means)))
            {
                return means;
            }

            FindStep(reduction: Math.Clamp(distance, 1e-4, 0.1));
            Vectors.Combine(SafeStepLength(), step, 1, means);
        }

        throw new ArithmeticException($"The fit between groups of mutual wins did not converge in {MaxIterations} Newton steps.");
    }

    private static double Largest(double[] values)
    {
        var (min, max) = Vectors.Extremes(values);
        return Math.Max(-min, max);
    }

    /// <summary>The force on each mean, which is minus the gradient, and the Hessian's diagonal.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Evaluate()
    {
        Vectors.Multiply(ridges, means, force);
        Vectors.Scale(-1, force, force);
        ridges.CopyTo(diagonal, 0);
        foreach (var meeting in wins.Meetings)
        {
            meeting.Evaluate(means[meeting.Winner] - means[meeting.Loser]);
            force[meeting.Winner] += meeting.Upsets;
            force[meeting.Loser] -= meeting.Upsets;
            diagonal[meeting.Winner] += meeting.Curvature;
            diagonal[meeting.Loser] += meeting.Curvature;
        }
    }

    /// <summary>Solves Hessian·step = force, and uses the force up as its residual.</summary>
    private void FindStep(double reduction)
    {
        Array.Clear(step);
        scaled.CopyTo(direction, 0);
        var size = Vectors.Dot(force, scaled);
        var goal = size * reduction * reduction;
        for (var steps = 10L * step.Length + 100; size > goal && steps > 0; steps--)
        {
            MultiplyByHessian();
            var length = size / Vectors.Dot(direction, product);
            Vectors.Combine(length, direction, 1, step);
            Vectors.Combine(-length, product, 1, force);
            ScaleForce();
            var next = Vectors.Dot(force, scaled);
            Vectors.Combine(1, scaled, next / size, direction);
            size = next;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void ScaleForce()
    {
        for (var group = 0; group < scaled.Length; group++)
        {
            scaled[group] = force[group] / diagonal[group];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void MultiplyByHessian()
    {
        Vectors.Multiply(ridges, direction, product);
        foreach (var meeting in wins.Meetings)
        {
            var flow = meeting.Curvature * (direction[meeting.Winner] - direction[meeting.Loser]);
            product[meeting.Winner] += flow;
            product[meeting.Loser] -= flow;
        }
    }

    /// <summary>A winner that is ahead and pulls away only lowers its edge's curvature, so it sets no limit on the step.</summary>
    [MethodImpl(Kernel.Hot)]
    private double SafeStepLength()
    {
        var largestChange = 1.0;
        foreach (var meeting in wins.Meetings)
        {
            var change = step[meeting.Winner] - step[meeting.Loser];
            if (change < 0 || !meeting.AreWinnersAhead(means[meeting.Winner] - means[meeting.Loser]))
            {
                largestChange = Math.Max(largestChange, Math.Abs(change));
            }
        }

        return NewtonMethod.SafeLength(largestChange);
    }
}
