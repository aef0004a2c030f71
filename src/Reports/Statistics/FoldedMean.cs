namespace TopK.Reports.Statistics;

/// <summary>The sums of a mean in the folds of <see cref="Recoveries"/>, each of which holds the same graphs in every cell.</summary>
internal sealed class FoldedMean
{
    private readonly double[] sums = new double[Recoveries.Folds];
    private readonly long[] counts = new long[Recoveries.Folds];

    /// <summary>Null for a mean that has no logarithm, or no error.</summary>
    public LogNoise? Noise
    {
        get
        {
            var (total, trials) = (sums.Sum(), counts.Sum());
            if (trials < 2 || total <= 0)
            {
                return null;
            }

            var mean = total / trials;
            return new([.. sums.Zip(counts, (sum, count) => (sum - count * mean) / total)], trials);
        }
    }

    /// <summary>NaN is an empty value, and is not counted.</summary>
    public void Add(int replicate, double value)
    {
        if (!double.IsNaN(value))
        {
            sums[replicate % Recoveries.Folds] += value;
            counts[replicate % Recoveries.Folds]++;
        }
    }
}
