using TopK.Studies.Ledger;

namespace TopK.Studies.Sampling;

/// <summary>Finds the value of <paramref name="Over"/> at which exact recovery has the probability <paramref name="Target"/>.</summary>
/// <param name="Precision">The relative error at which it stops.</param>
public sealed record SearchRule(NumberKey Over, decimal From, decimal To, double Target, double Precision, int MaxTrials) : ISamplingRule
{
    public int CellsPerQuestion => 20;

    public int MostTrials => MaxTrials;

    public bool IsAdaptive => true;

    public bool IsWhole => Over.Bounds.IsWhole;

    /// <summary>A search works on logarithms: these are of the range's ends, and of its precision.</summary>
    internal double Low => Math.Log((double)From);

    internal double High => Math.Log((double)To);

    internal double LogPrecision => Math.Log(1 + Precision);

    /// <summary>For the steepest and the flattest responses that are usual, in logits for each factor of e.</summary>
    public (double Least, double Most) ExpectedTrials => Over == GridKeys.Delta
        ? (TrialsAtSlope(10), TrialsAtSlope(5))
        : (TrialsAtSlope(5), TrialsAtSlope(2.5));

    public static SearchRule Of(SearchSettings search) =>
        new(search.Over, search.From, search.To, (double)search.Target, (double)search.Precision, search.MaxTrials);

    /// <summary>Where recovery levels off near the target, a search never settles. This keeps a few such from outlasting all the others.</summary>
    public static double UsualLimit(SearchSettings search) => 20 * (Of(search) with { MaxTrials = int.MaxValue }).ExpectedTrials.Most;

    /// <summary>At the geometric middle of the range.</summary>
    public Cell Typical(Cell point) => point.With(Over, Decimals.Round(Math.Sqrt((double)From * (double)To), 3));

    public Search SearchOf(SeriesKey question, IndexQuery results) => new(this, question, results);

    public Cell PointOf(Cell cell) => cell.With(Over, 0);

    public WantedTrials TrialsFor(SeriesKey question, IndexQuery results) => SearchOf(question, results).Wanted;

    private double TrialsAtSlope(double slope)
    {
        var needed = 150 + 1.2 * Math.Pow(Interval.Z / (slope * LogPrecision), 2) / (Target * (1 - Target));
        return Math.Min(MaxTrials, 100 * Math.Ceiling(needed / 100));
    }
}
