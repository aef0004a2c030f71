using System.Numerics;

namespace TopK.Data.Comparisons;

/// <summary>Counts single games by pair and result, in eight bytes each. Their sums are exact in any order.</summary>
internal sealed class GameTally
{
    // From the top: the lower item, the higher, the venue, the lower item's half points, and the number of such games.
    private const int ItemBits = 21, CountBits = 18, ResultShift = CountBits, VenueShift = ResultShift + 2, HighShift = VenueShift + 2;
    private const ulong MostGames = (1 << CountBits) - 1;

    private readonly ulong multiplier = (ulong)Random.Shared.NextInt64() * 2 + 1;
    private readonly List<ulong> full = [];
    private ulong[] entries = new ulong[1 << 12];
    private readonly ulong[] waiting = new ulong[128];
    private int count, waitingCount;

    /// <summary>For wins that are not negative. It has no branch on who won.</summary>
    public static bool IsOneGame(double winsOfA, double winsOfB) => winsOfB == 1 - winsOfA && Math.Floor(2 * winsOfA) == 2 * winsOfA;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Meeting meeting, double winsOfA)
    {
        waiting[waitingCount++] = Pack(meeting, (int)(2 * winsOfA));
        if (waitingCount == waiting.Length)
        {
            CountWaiting();
        }
    }

    public IEnumerable<(Meeting Meeting, double WinsOfA, double WinsOfB)> All()
    {
        CountWaiting();
        return entries.Concat(full).Where(entry => entry != 0).Select(Unpack);
    }

    /// <summary>Renumbers the items, and returns all in the order of their pairs. Nothing can be added afterwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IEnumerable<(Meeting Meeting, double WinsOfA, double WinsOfB)> Sorted(int[] place)
    {
        CountWaiting();
        var (sorted, kept) = (new ulong[count + full.Count], 0);
        foreach (var entry in entries.Concat(full).Where(entry => entry != 0))
        {
            var (a, b, venue) = Unpack(entry).Meeting;
            sorted[kept++] = Pack(new(place[a], place[b], venue), HalfPoints(entry)) + (entry & MostGames);
        }

        entries = [];
        Array.Sort(sorted);
        return sorted.Select(Unpack);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Pack(Meeting meeting, int halfPoints)
    {
        // Without a branch, which would be guessed wrong for every other row.
        var sign = ((meeting.B - meeting.A) >> 31) | 1;
        var (low, high) = ((ulong)Math.Min(meeting.A, meeting.B), (ulong)Math.Max(meeting.A, meeting.B));
        var (venue, result) = ((ulong)(1 + sign * meeting.Venue), (ulong)(1 + sign * (halfPoints - 1)));
        return (((low << ItemBits) | high) << HighShift) | (venue << VenueShift) | (result << ResultShift);
    }

    private static int HalfPoints(ulong entry) => (int)(entry >> ResultShift) & 3;

    private static (Meeting Meeting, double WinsOfA, double WinsOfB) Unpack(ulong entry)
    {
        var (low, high) = ((int)(entry >> (HighShift + ItemBits)), (int)(entry >> HighShift) & ((1 << ItemBits) - 1));
        var meeting = new Meeting(low, high, ((int)(entry >> VenueShift) & 3) - 1);
        var games = (int)(entry & MostGames);
        return (meeting, games * HalfPoints(entry) / 2.0, games * (2 - HalfPoints(entry)) / 2.0);
    }

    /// <summary>The first loop has no branch to wait for, so its entries all come from memory at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountWaiting()
    {
        var keys = waiting.AsSpan(0, waitingCount);
        foreach (var key in keys)
        {
            var place = FirstPlace(key);
            Volatile.Read(ref entries[place]);
            Volatile.Read(ref entries[(place + 3) & (entries.Length - 1)]);
        }

        foreach (var key in keys)
        {
            ref var entry = ref Find(key);
            count += entry == 0 ? 1 : 0;
            if ((entry & MostGames) == MostGames)
            {
                full.Add(entry);
                entry = key;
            }

            entry = (entry | key) + 1;
        }

        waitingCount = 0;
        var eighthsToFill = entries.Length < 1 << 18 ? 3 : 6;
        if (count > entries.Length / 8 * eighthsToFill)
        {
            Grow();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstPlace(ulong key)
    {
        var mixed = (key >> CountBits) * multiplier;
        return (int)(((mixed ^ (mixed >> 32)) * 0x9E3779B97F4A7C15) >> (64 - BitOperations.Log2((uint)entries.Length)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Find(ulong key)
    {
        var place = FirstPlace(key);
        while (entries[place] != 0 && (entries[place] & ~MostGames) != key)
        {
            place = (place + 1) & (entries.Length - 1);
        }

        return ref entries[place];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        var old = entries;
        entries = new ulong[2 * old.Length];
        foreach (var entry in old)
        {
            if (entry != 0)
            {
                Find(entry & ~MostGames) = entry;
            }
        }
    }
}
