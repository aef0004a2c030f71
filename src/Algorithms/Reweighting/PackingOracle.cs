namespace TopK.Algorithms.Reweighting;

/// <summary>
/// Solves max Σ cₑ·wₑ over the feasible weights to within 1 − ε, by the primal–dual hybrid gradient method of
/// Chambolle and Pock. A step is one pass over the edges. It stops on a proof: the weights, scaled back to the
/// cap, against the dual bound of its prices. Each call starts from the last one's solution.
/// </summary>
internal sealed class PackingOracle(DegreeLimits limits, double epsilon, Compute compute) : IOracle
{
    private const int StepsPerCheck = 8;

    // The ratio of the weights' steps to the prices'. Any value converges; this one was quickest on the reference graphs.
    private const double Boldness = 0.7;

    private readonly float[] iterate = new float[limits.Graph.EdgeCount];
    private readonly float[] edgeSteps = new float[limits.Graph.EdgeCount];
    private readonly float[] prices = new float[limits.Graph.VertexCount];
    private readonly double[] stiffness = new double[limits.Graph.VertexCount];
    private readonly double[] load = new double[limits.Graph.VertexCount];
    private readonly double[] nextLoad = new double[limits.Graph.VertexCount];

    public void Respond(float[] gains, float[] weights)
    {
        // The limit is far above what is seen in practice; it keeps single precision from stalling a run for ever.
        for (var steps = 0; steps < 1000 / epsilon; steps += StepsPerCheck)
        {
            if (steps == 0 || int.IsPow2(steps))
            {
                ChooseStepSizes(gains);
            }

            for (var step = 0; step < StepsPerCheck; step++)
            {
                compute.Cancellation.ThrowIfCancellationRequested();
                Step(gains);
            }

            if (ScaleToFeasible(gains, weights) >= (1 - epsilon) * limits.DualBound(gains, prices))
            {
                return;
            }
        }
    }

    /// <summary>Gains span many orders of magnitude, so each edge's step follows its own scale, and each vertex's the sum of its edges'.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ChooseStepSizes(float[] gains)
    {
        var ends = limits.Graph.Ends;
        var multiplicities = limits.Multiplicities;
        var total = 1e-30;
        foreach (var gain in gains)
        {
            total += gain;
        }

        Array.Clear(stiffness);
        var floor = total / gains.Length * 0.1;
        for (var edge = 0; edge < gains.Length; edge++)
        {
            var scale = floor + float.MaxNative(gains[edge], ends.Sum<float>(prices, edge));
            edgeSteps[edge] = (float)(Boldness * multiplicities[edge] / scale);
            ends.AddTo(stiffness, edge, ends.Size(edge) * edgeSteps[edge]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private unsafe void Step(float[] gains)
    {
        Array.Clear(nextLoad);
        var ends = limits.Graph.Ends;
        fixed (double* multiplicity = limits.Multiplicities)
        fixed (float* gain = gains, weight = iterate, size = edgeSteps)
        {
            for (var edge = 0; edge < gains.Length; edge++)
            {
                var moved = weight[edge] + size[edge] * ends.Surplus(gain[edge], prices, edge);
                weight[edge] = float.MinNative(float.MaxNative(moved, 0), (float)multiplicity[edge]);
                ends.AddTo(nextLoad, edge, weight[edge]);
            }
        }

        for (var vertex = 0; vertex < prices.Length; vertex++)
        {
            var overload = 2 * nextLoad[vertex] - load[vertex] - limits.Cap;
            prices[vertex] = limits.IsCrowded[vertex] ? (float)double.MaxNative(prices[vertex] + overload / stiffness[vertex], 0) : 0;
            load[vertex] = nextLoad[vertex];
        }
    }

    /// <summary>Writes feasible weights, and returns their value.</summary>
    [MethodImpl(Kernel.Hot)]
    private double ScaleToFeasible(float[] gains, float[] weights)
    {
        // A little under the cap, so that rounding to single precision cannot pass it.
        var cap = limits.Cap * (1 - 2e-7);
        var ends = limits.Graph.Ends;
        var value = 0.0;
        for (var edge = 0; edge < weights.Length; edge++)
        {
            weights[edge] = (float)(iterate[edge] * (cap / double.MaxNative(cap, ends.Max(load, edge))));
            value += (double)gains[edge] * weights[edge];
        }

        return value;
    }
}
