namespace TopK.Algorithms.Numerics;

/// <summary>A binomial's density over that of its mode, within five deviations. Beyond them it is lower than at the table's end.</summary>
internal readonly struct DensityTable
{
    private readonly double[] ratios;
    private readonly double lowest, highest;

    /// <param name="p">The chance of the rarer outcome.</param>
    [MethodImpl(Kernel.Hot)]
    public DensityTable(double trials, double p)
    {
        var (mode, odds, reach) = (Math.Floor((trials + 1) * p), p / (1 - p), Reach(trials, p));
        (lowest, highest) = (Math.Max(0, mode - reach), Math.Min(trials, mode + reach));
        ratios = new double[(int)(highest - lowest) + 1];
        var peak = (int)(mode - lowest);
        ratios[peak] = 1;
        for (var (place, count) = (peak + 1, mode + 1); place < ratios.Length; place++, count++)
        {
            ratios[place] = ratios[place - 1] * ((trials - count + 1) * odds / count);
        }

        for (var (place, count) = (peak - 1, mode); place >= 0; place--, count--)
        {
            ratios[place] = ratios[place + 1] * (count / ((trials - count + 1) * odds));
        }
    }

    public bool IsEmpty => ratios is null;

    /// <summary>Whether so many draws repay the making of one.</summary>
    public static bool Repays(int draws, double trials, double p) => draws >= 3 * Reach(trials, p);

    /// <summary>Bounds that also cover the rounding of <see cref="Binomial"/>'s own test.</summary>
    [MethodImpl(Kernel.Inline)]
    public (Vector256<double> Least, Vector256<double> Most) At(Vector256<double> counts)
    {
        var within = Vector256.ClampNative(counts, Vector256.Create(lowest), Vector256.Create(highest));
        var places = (within + Vector256.Create((1L << 52) - lowest)).AsUInt32();
        var values = Vector256.Create(ratios[places[0]], ratios[places[2]], ratios[places[4]], ratios[places[6]]);
        return (Vector256.Equals(within, counts) & (values * (1 - 1e-5)), values * (1 + 1e-5));
    }

    private static double Reach(double trials, double p) => Math.Ceiling(5 * Math.Sqrt(trials * p * (1 - p)));
}
