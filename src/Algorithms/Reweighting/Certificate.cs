namespace TopK.Algorithms.Reweighting;

/// <summary>
/// An upper bound on the best gap. Every density matrix X gives one, the largest ⟨L_w, X⟩ over feasible w,
/// and a mean of the rounds' gains belongs to such an X.
/// </summary>
internal sealed class Certificate(DegreeLimits limits, double gapBefore)
{
    // Covers the single-precision rounding of the gains.
    private const double Margin = 1 + 1e-5;

    private readonly DualPrices prices = new(limits);
    private readonly float[] meanGains = new float[limits.Graph.EdgeCount];
    private int rounds;

    // Lowering weights never raises the gap, and the gap is at most n/(n − 1) times the smallest degree.
    private double bound = Math.Min(gapBefore, limits.Cap * limits.Graph.VertexCount / (limits.Graph.VertexCount - 1));

    /// <summary>Weighs round t by about t², since later rounds are closer to the optimal X.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Record(float[] gains)
    {
        var share = 3f / (++rounds + 2);
        for (var edge = 0; edge < gains.Length; edge++)
        {
            meanGains[edge] += share * (gains[edge] - meanGains[edge]);
        }
    }

    /// <summary>The best bound so far, after some more sweeps over the prices.</summary>
    public double Tighten(int sweeps)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            prices.Improve(meanGains);
        }

        return bound = Math.Min(bound, prices.Bound(meanGains) * Margin);
    }
}
