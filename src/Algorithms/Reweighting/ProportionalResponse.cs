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
        for (var edge = 0; edge < gains.Length; edge++)
        {
            var half = (float)(gains[edge] * Weights[edge] / limits.Cap / 2);
            Prices[limits.Graph.First[edge]] += half;
            Prices[limits.Graph.Second[edge]] += half;
        }
    }

    /// <summary>The moved weights at today's prices, with each vertex's load and a bound on how fast that falls as all prices rise.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Demand(float[] gains, double step, float[] moved)
    {
        Array.Clear(load);
        Array.Clear(slope);
        ReadOnlySpan<int> first = limits.Graph.First, second = limits.Graph.Second;
        var multiplicities = limits.Multiplicities;
        for (var edge = 0; edge < moved.Length; edge++)
        {
            var price = (double)Prices[first[edge]] + Prices[second[edge]];
            var ratio = price > 0 ? double.MinNative(gains[edge] / price, MostRatio) : MostRatio;
            var weight = double.MinNative(multiplicities[edge], Weights[edge] * (1 + step * (ratio - 1)));
            moved[edge] = (float)double.MaxNative(weight, 1e-20);
            load[first[edge]] += weight;
            load[second[edge]] += weight;
            var response = Weights[edge] * step * double.MinNative(ratio, 1.5);
            slope[first[edge]] += response;
            slope[second[edge]] += response;
        }
    }
}
