namespace TopK.Reports.Statistics;

/// <summary>The 2 × 2 table of exact recovery in two series, over the replicates that they have in common.</summary>
internal sealed class JointCounts
{
    private long both;
    private long firsts;
    private long seconds;

    public long Total { get; private set; }

    /// <summary>0 where either series is constant.</summary>
    public double Correlation
    {
        get
        {
            double first = firsts, second = seconds;
            var spread = Math.Sqrt(first * (Total - first) * second * (Total - second));
            return spread > 0 ? ((double)both * Total - first * second) / spread : 0;
        }
    }

    public void Add(bool first, bool second)
    {
        // No processor can predict a branch on a recovery, so there is none.
        var (inFirst, inSecond) = (first ? 1 : 0, second ? 1 : 0);
        Total++;
        firsts += inFirst;
        seconds += inSecond;
        both += inFirst * inSecond;
    }
}
