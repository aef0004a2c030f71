using TopK.Algorithms.Graphs;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Reweighting;

/// <summary>The paper's Algorithm 2, matrix multiplicative weights, on a connected graph.</summary>
internal sealed class Mmwu(DegreeLimits limits, double gapBefore, ReweightOptions options, RandomStream random, Compute compute)
{
    private readonly RoundPlan plan = RoundPlan.For(options, limits.Graph.VertexCount, limits.Cap);
    private readonly Sketch sketch = new(limits.Graph, random, compute);
    private readonly GreedyOracle oracle = new GreedyOracle(limits, random);
    private readonly Certificate certificate = new(limits, gapBefore);
    private readonly Laplacian candidate = new(limits.Graph.Adjacency);
    private readonly float[] gains = new float[limits.Graph.EdgeCount];
    private readonly float[] answer = new float[limits.Graph.EdgeCount];
    private readonly double[] answerSum = new double[limits.Graph.EdgeCount];

    public ReweightResult Solve()
    {
        var lanczos = new Lanczos(candidate, compute);
        for (int round = 1, nextCheck = 1; ; round++)
        {
            sketch.EdgeGains(answerSum, plan.StepSize, plan.Columns, gains);
            oracle.Respond(gains, answer);
            AddAnswer();
            certificate.Record(gains);

            var isLast = round == plan.Rounds;
            if (isLast || (round >= nextCheck && plan.StopRatio is not null))
            {
                nextCheck = round + 1 + round / 6;
                var needed = isLast ? 0 : certificate.Tighten(sweeps: 2) * plan.StopRatio!.Value;
                candidate.SetWeights(answerSum, 1.0 / round);
                var gap = lanczos.SpectralGap(giveUpBelow: needed);
                if (isLast || gap.Lower >= needed)
                {
                    return new(MeanAnswer(round), gap.Value, gapBefore, certificate.Tighten(sweeps: isLast ? 20 : 0), round);
                }
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddAnswer()
    {
        for (var edge = 0; edge < answer.Length; edge++)
        {
            answerSum[edge] += answer[edge];
        }
    }

    /// <summary>The output that the proof uses. Rounding down to a grid makes degrees add up exactly, so none passes the cap.</summary>
    [MethodImpl(Kernel.Hot)]
    private WeightedGraph MeanAnswer(int rounds)
    {
        var grid = Math.ScaleB(1, 51 - Math.ILogB(limits.Cap));
        foreach (ref var weight in answerSum.AsSpan())
        {
            weight = Math.Floor(weight / rounds * grid) / grid;
        }

        return WeightedGraph.Own(limits.Graph, answerSum);
    }
}
