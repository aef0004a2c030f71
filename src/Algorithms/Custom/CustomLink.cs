using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <param name="own">Gives the chance at each of many leads.</param>
/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomLink(Func<double[], double[]> own, string place) : ILink
{
    private const double Rounding = 1e-6;

    public LinkFormula? Formula => null;

    /// <summary>An edge's first end is the stronger, so a link that favoured the first end would give the true order away.</summary>
    public void WinChances(Graph graph, TrueScores truth, Span<double> chances)
    {
        double[] leads = [.. graph.First.Zip(graph.Second, (first, second) => truth.Centred[first] - truth.Centred[second])];
        var both = own([.. leads, .. leads.Select(lead => -lead)]);
        if (both.Length != 2 * leads.Length)
        {
            throw new CustomModelException($"{place} must return one chance for each lead.");
        }

        for (var edge = 0; edge < leads.Length; edge++)
        {
            var (ahead, behind) = (both[edge], both[leads.Length + edge]);
            chances[edge] = ahead is >= 0 and <= 1 && Math.Abs(ahead + behind - 1) <= Rounding ? ahead : throw Impossible(leads[edge], ahead, behind);
        }
    }

    private CustomModelException Impossible(double lead, double ahead, double behind) => new(FormattableString.Invariant(
        $"{place} returned {ahead:G6} at a lead of {lead:G6}, and {behind:G6} at its negative. Those must be chances that add up to 1."));
}
