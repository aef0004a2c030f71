using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Reweighting;

/// <summary>
/// Decides when MMWU may stop, from the gap achieved and an upper bound on the best. Every density matrix X
/// gives such a bound, the largest ⟨L_w, X⟩ over feasible w, and a mean of the rounds' gains belongs to such an X.
/// </summary>
internal sealed class Certificate
{
    private const int FirstMilestone = 64;

    // A certified ratio that gains more than this in a doubling of the rounds is worth waiting for, even if it will miss the target.
    private const double FastestCreep = 0.05;

    private readonly RoundPlan plan;
    private readonly DualPrices prices;
    private readonly Lanczos lanczos;
    private readonly float[] meanGains;
    private int nextCheck = 1;
    private double ratioAtHalfTime;

    public Certificate(DegreeLimits limits, double gapBefore, RoundPlan plan, Compute compute)
    {
        (this.plan, GapBefore) = (plan, gapBefore);
        prices = new(limits);
        Scratch = limits.Graph.NewLaplacian();
        lanczos = new(Scratch, compute);
        meanGains = new float[limits.Graph.EdgeCount];

        // Lowering weights never raises the gap, and the gap is at most n/(n − 1) times any entry of the diagonal.
        UpperBound = Math.Min(gapBefore, limits.LargestDiagonal * limits.Graph.VertexCount / (limits.Graph.VertexCount - 1));
    }

    public double GapBefore { get; }

    public double UpperBound { get; private set; }

    /// <summary>The matrix of the candidates, whose memory the final weights can take over.</summary>
    public IEdgeLaplacian Scratch { get; }

    /// <summary>Takes in a round, and returns the gap of the mean answer if that round is the last.</summary>
    public double? FinalGap(int round, float[] gains, double[] answerSum, double scale)
    {
        // This weighs round t by about t², since later rounds are closer to the optimal X.
        Vectors.MoveTowards(gains, 3f / (round + 2), meanGains);
        var isLast = round == plan.Rounds;
        var isMilestone = plan.Target is not null && round >= FirstMilestone && int.IsPow2(round);
        if (!isLast && !isMilestone && (plan.Target is null || round < nextCheck))
        {
            return null;
        }

        nextCheck = round + 1 + round / 6;
        UpperBound = Math.Min(UpperBound, prices.Tighten(meanGains, sweeps: isLast || isMilestone ? 20 : 2));
        Scratch.SetWeights(answerSum, scale);
        var needed = UpperBound * plan.Target ?? 0;
        var gap = lanczos.SpectralGap(giveUpBelow: isLast || isMilestone ? 0 : needed);
        var isProved = gap.Lower >= needed;
        if (isProved && !isLast && round < plan.LeastRounds)
        {
            nextCheck = plan.LeastRounds;
            return null;
        }

        return isLast || isProved || (isMilestone && HasStalled(round, gap.Value / UpperBound)) ? gap.Value : null;
    }

    /// <summary>The greedy oracle can level off short of the target, or creep towards it too slowly.</summary>
    private bool HasStalled(int round, double ratio)
    {
        var lastGain = Math.Abs(ratio - ratioAtHalfTime);
        ratioAtHalfTime = ratio;
        return ratio + GainsToCome(round, lastGain) * lastGain < plan.Target;
    }

    /// <summary>In units of what the last doubling of the rounds gained. Each gains about 2/3 of what the one before did, which sums to 2.</summary>
    private double GainsToCome(int round, double lastGain)
    {
        if (!plan.StopsWhenCreeping || round == FirstMilestone || lastGain > FastestCreep)
        {
            return 2;
        }

        double sum = 0, gain = 1;
        for (long later = round; later < plan.Rounds; later *= 2)
        {
            gain *= 2.0 / 3;
            sum += gain;
        }

        return sum;
    }
}
