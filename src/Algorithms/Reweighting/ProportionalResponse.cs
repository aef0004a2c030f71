namespace TopK.Algorithms.Reweighting;

/// <summary>The weight player of <see cref="Refinement"/>. Its weights stay positive, and near the cap by prices on the crowded vertices.</summary>
internal sealed class ProportionalResponse
{
    private const int PriceSweeps = 6;
    private const double MostRatio = 4;

    private readonly DegreeLimits limits;
    private readonly double[] load, slope;
    private bool hasPrices;

    public ProportionalResponse(DegreeLimits limits)
    {
        this.limits = limits;
        Weights = limits.EvenWeights();
        (load, slope, Prices) = (new double[limits.Graph.VertexCount], new double[limits.Graph.VertexCount], new float[limits.Graph.VertexCount]);
    }

    public double[] Weights { get; }

    public float[] Prices { get; }

    public double Value(float[] gains)
    {
        var value = 0.0;
        for (var edge = 0; edge < gains.Length; edge++)
        {
            value += gains[edge] * Weights[edge];
        }

        return value;
    }

    /// <summary>Moves each weight by the given share of the way to weight·gain/price, and copies the weights to <paramref name="answer"/>.</summary>
    public void Move(float[] gains, double step, float[] answer)
    {
        var floor = (float)(1e-9 * Value(gains) / limits.Cap / Prices.Length);
        if (!hasPrices)
        {
            GuessPrices(gains);
        }

        for (var sweep = 0; sweep < PriceSweeps; sweep++)
        {
            Demand(gains, step, answer);
            for (var vertex = 0; vertex < Prices.Length; vertex++)
            {
                var change = (load[vertex] - limits.Cap) / (slope[vertex] + 1e-30);
                Prices[vertex] = limits.IsCrowded[vertex] ? Math.Max(floor, Prices[vertex] * (float)(1 + Math.Clamp(change, -0.4, 0.6))) : 0;
            }
        }

        Demand(gains, step, answer);
        for (var edge = 0; edge < answer.Length; edge++)
        {
            Weights[edge] = answer[edge];
        }
    }

    private void GuessPrices(float[] gains)
    {
        hasPrices = true;
        var ends = limits.Graph.Ends;
        for (var edge = 0; edge < gains.Length; edge++)
        {
            ends.AddTo(Prices, edge, (float)(gains[edge] * Weights[edge] / limits.Cap / ends.Size(edge)));
        }
    }

    /// <summary>The moved weights at today's prices, with each vertex's load and a bound on how fast that falls as all prices rise.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Demand(float[] gains, double step, float[] moved)
    {
        Array.Clear(load);
        Array.Clear(slope);
        var ends = limits.Graph.Ends;
        var multiplicities = limits.Multiplicities;
        for (var edge = 0; edge < moved.Length; edge++)
        {
            var price = ends.Sum<double>(Prices, edge);
            var ratio = price > 0 ? double.MinNative(gains[edge] / price, MostRatio) : MostRatio;
            var weight = double.MinNative(multiplicities[edge], Weights[edge] * (1 + step * (ratio - 1)));
            moved[edge] = (float)double.MaxNative(weight, 1e-20);
            ends.AddTo(load, edge, weight);
            ends.AddTo(slope, edge, Weights[edge] * step * double.MinNative(ratio, 1.5));
        }
    }
}
