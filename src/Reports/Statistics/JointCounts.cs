namespace TopK.Reports.Statistics;

/// <summary>The 2 × 2 table of exact recovery in two series, over the replicates that they have in common.</summary>
internal sealed class JointCounts
{
    private long both;
    private long firstOnly;
    private long secondOnly;

    public long Total { get; private set; }

    /// <summary>0 where either series is constant.</summary>
    public double Correlation
    {
        get
        {
            double first = both + firstOnly, second = both + secondOnly;
            var spread = Math.Sqrt(first * (Total - first) * second * (Total - second));
            return spread > 0 ? ((double)both * Total - first * second) / spread : 0;
        }
    }

    public void Add(bool first, bool second)
    {
        Total++;
        both += first && second ? 1 : 0;
        firstOnly += first && !second ? 1 : 0;
        secondOnly += !first && second ? 1 : 0;
    }
}
