using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Reweighting;

/// <summary>
/// Decides when MMWU may stop, from the gap achieved and an upper bound on the best. Every density matrix X
/// gives such a bound, the largest ⟨L_w, X⟩ over feasible w, and a mean of the rounds' gains belongs to such an X.
/// </summary>
internal sealed class Certificate
{
    private const int FirstMilestone = 64;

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
        Scratch = new(limits.Graph.Adjacency);
        lanczos = new(Scratch, compute);
        meanGains = new float[limits.Graph.EdgeCount];

        // Lowering weights never raises the gap, and the gap is at most n/(n − 1) times the smallest degree.
        UpperBound = Math.Min(gapBefore, limits.Cap * limits.Graph.VertexCount / (limits.Graph.VertexCount - 1));
    }

    public double GapBefore { get; }

    public double UpperBound { get; private set; }

    /// <summary>The matrix of the candidates, whose memory the final weights can take over.</summary>
    public Laplacian Scratch { get; }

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

        return isLast || isProved || (isMilestone && HasStalled(gap.Value / UpperBound)) ? gap.Value : null;
    }

    /// <summary>
    /// The greedy oracle can level off short of the target. A shortfall that falls like 1/t has as much
    /// left to close as the last doubling of the rounds did, so twice that is all there is to hope for.
    /// </summary>
    private bool HasStalled(double ratio)
    {
        var hope = ratio + 2 * Math.Abs(ratio - ratioAtHalfTime);
        ratioAtHalfTime = ratio;
        return hope < plan.Target;
    }
}
