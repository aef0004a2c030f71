using TopK.Algorithms.Graphs;
using TopK.Algorithms.Ranking;

namespace TopK.Data.Comparisons;

/// <summary>
/// Adds up wins by pair. Rows are appended, and merged by sorting whenever the buffer fills, which takes
/// less than half the memory of a dictionary.
/// </summary>
internal sealed class PairTally
{
    private long[] pairs = new long[1024];
    private (double Low, double High)[] wins = new (double, double)[1024];
    private int count;

    public void Add(Meeting meeting, double winsOfA, double winsOfB)
    {
        if (count == pairs.Length)
        {
            Merge();
            if (count > pairs.Length / 2)
            {
                Array.Resize(ref pairs, 2 * pairs.Length);
                Array.Resize(ref wins, pairs.Length);
            }
        }

        Put(count++, meeting, winsOfA, winsOfB);
    }

    /// <summary>Numbers the items in the order of their names, so that the order of the rows leaves no trace. Items that never played are left out.</summary>
    public (Tournament Tournament, string[] Names) Finish(IReadOnlyList<string> names, bool hasVenues)
    {
        var hasPlayed = new bool[names.Count];
        foreach (var (a, b, _) in pairs.Take(count).Select(Unpack))
        {
            hasPlayed[a] = hasPlayed[b] = true;
        }

        int[] order = [.. Enumerable.Range(0, names.Count).Where(item => hasPlayed[item]).OrderBy(item => names[item], StringComparer.Ordinal)];
        var place = new int[names.Count];
        foreach (var (index, item) in order.Index())
        {
            place[item] = index;
        }

        for (var i = 0; i < count; i++)
        {
            var (a, b, venue) = Unpack(pairs[i]);
            Put(i, new(place[a], place[b], venue), wins[i].Low, wins[i].High);
        }

        Merge();
        var (first, second, counts, shares) = (new int[count], new int[count], new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            (first[i], second[i], _) = Unpack(pairs[i]);
            counts[i] = wins[i].Low + wins[i].High;
            shares[i] = wins[i].Low / counts[i];
        }

        sbyte[]? venues = hasVenues ? [.. pairs.Take(count).Select(pair => (sbyte)Unpack(pair).Venue)] : null;
        (pairs, wins, count) = ([], [], 0);
        return (new(new Graph(order.Length, first, second), counts, shares) { Venues = venues }, Array.ConvertAll(order, item => names[item]));
    }

    private static long Pack(int low, int high, int venue) => ((long)low << 32) + (high << 2) + venue + 1;

    private static Meeting Unpack(long key) => new((int)(key >> 32), (int)key >> 2, ((int)key & 3) - 1);

    private void Put(int index, Meeting meeting, double winsOfA, double winsOfB) => (pairs[index], wins[index]) = meeting.A < meeting.B
        ? (Pack(meeting.A, meeting.B, meeting.Venue), (winsOfA, winsOfB))
        : (Pack(meeting.B, meeting.A, -meeting.Venue), (winsOfB, winsOfA));

    private void Merge()
    {
        Array.Sort(pairs, wins, 0, count);
        var kept = 0;
        for (var i = 0; i < count; i++)
        {
            if (kept > 0 && pairs[kept - 1] == pairs[i])
            {
                wins[kept - 1] = (wins[kept - 1].Low + wins[i].Low, wins[kept - 1].High + wins[i].High);
            }
            else
            {
                (pairs[kept], wins[kept++]) = (pairs[i], wins[i]);
            }
        }

        count = kept;
    }
}
