namespace TopK.Data.Comparisons;

/// <summary>The results of events of any size. Ranking r is Items[Start[r]..Start[r+1]], best first.</summary>
/// <param name="Places">For each ranking, how many of its first items are in order: from 1 to all but one. The others are the unranked rest.</param>
/// <param name="Counts">For each ranking, how often it was seen. It is positive, and the orders of a tie share their event's count.</param>
public sealed record RankedEvents(int[] Start, int[] Items, int[] Places, double[] Counts)
{
    public const int MostEntrants = 1000;
}
