using TopK.Reports.Statistics;

namespace TopK.Reports.Printed;

/// <summary>Marks every number that rests on less than all of its trials, however few are lacking, and explains the marks that it has used.</summary>
internal sealed class TableMarks
{
    private readonly List<Shortfall> marked = [];

    public IEnumerable<string> Notes
    {
        get
        {
            if (marked.Exists(HasLostTrials))
            {
                yield return $"† Of its trials, up to {Most(each => each.Failed)} failed and up to {Most(each => each.Missing)} are missing.";
            }

            if (marked.Exists(each => each.ShareWithoutMle > 0))
            {
                yield return $"‡ In up to {MostShare(each => each.ShareWithoutMle)} of its trials no MLE existed, and a stand-in ranked the items.";
            }

            if (marked.Exists(each => each.ShareUndefined > 0))
            {
                yield return $"§ Up to {MostShare(each => each.ShareUndefined)} of its trials have no value, and are left out.";
            }
        }
    }

    public string For(Shortfall shortfall)
    {
        marked.Add(shortfall);
        return (HasLostTrials(shortfall) ? "†" : "") + (shortfall.ShareWithoutMle > 0 ? "‡" : "") + (shortfall.ShareUndefined > 0 ? "§" : "");
    }

    private static bool HasLostTrials(Shortfall shortfall) => shortfall.Caveat == Caveat.LostTrials;

    private string Most(Func<Shortfall, long> count) => Words.Number(marked.Max(count));

    // Rounded up, so that it is a bound. The small term keeps a whole percentage whole.
    private string MostShare(Func<Shortfall, double> share) => $"{Words.Number(Math.Max(1, Math.Ceiling(100 * marked.Max(share) - 1e-9)))} %";
}
