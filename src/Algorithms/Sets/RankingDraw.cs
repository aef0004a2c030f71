namespace TopK.Algorithms.Sets;

/// <summary>Draws Plackett–Luce rankings of sets. What is drawn does not depend on how many places are seen, nor on the sets that come later.</summary>
/// <param name="l">The rankings of a set whose count is 1. Each has the weight 1/L, since the loss is a mean over them.</param>
internal sealed class RankingDraw(RankingsBuilder rankings, double[] strengths, int l, StreamKey key)
{
    // Counting a larger set's rankings would cost more than it saves.
    private const int LargestCountedSet = 32;

    private readonly Races races = new(strengths, key.With("races").Open());
    private readonly List<RandomStream> ofPlace = [];

    /// <summary>How many rows a set's rankings can take.</summary>
    public static double MostRows(int size, int places, double rankings)
    {
        var orders = 1.0;
        for (var place = 0; place < places && orders < rankings; place++)
        {
            orders *= size - place;
        }

        return AreCounted(size, rankings) ? Math.Min(orders, rankings) : rankings;
    }

    /// <param name="firstEdge">The number by which rankings know the first set.</param>
    [MethodImpl(Kernel.Hot)]
    public void Add(CountedSets design, int mostPlaces, int firstEdge, CancellationToken cancellation)
    {
        ReadOnlySpan<int> start = design.Sets.Start, items = design.Sets.Items;
        for (int set = 0, end; set < design.Length; set = end)
        {
            cancellation.ThrowIfCancellationRequested();
            end = EndOfAlike(design, set);
            var (size, count) = (start[set + 1] - start[set], Trials.OutcomeModel.TrialsOf(l, design.CountOf(set)));
            var places = Math.Min(Math.Min(mostPlaces, design.PlacesOf(set)), size - 1);
            if (AreCounted(size, count))
            {
                for (var each = set; each < end; each++)
                {
                    Split([.. design.Sets[each]], place: 0, places, count, firstEdge + each);
                }
            }
            else
            {
                var room = rankings.Next(size, places, firstEdge + set, sets: end - set, rowsOfEach: count, count: 1, 1.0 / l);
                Repeat(items[start[set]..start[end]], size, count, room);
                races.Run(room, size);
            }
        }
    }

    /// <summary>Where the sets end that have this one's size, count and places.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int EndOfAlike(CountedSets design, int first)
    {
        ReadOnlySpan<int> start = design.Sets.Start;
        var (size, count, places) = (start[first + 1] - start[first], design.CountOf(first), design.PlacesOf(first));
        var end = first + 1;
        while (end < start.Length - 1 && start[end + 1] - start[end] == size && design.CountOf(end) == count && design.PlacesOf(end) == places)
        {
            end++;
        }

        return end;
    }

    [MethodImpl(Kernel.Hot)]
    private static void Repeat(ReadOnlySpan<int> sets, int size, int times, Span<int> rows)
    {
        if (times == 1)
        {
            sets.CopyTo(rows);
            return;
        }

        for (var row = 0; row < rows.Length / size; row++)
        {
            sets.Slice(row / times * size, size).CopyTo(rows[(row * size)..]);
        }
    }

    /// <summary>Many rankings of a small set repeat themselves, so they are drawn as counts. Time and memory then stop growing with L.</summary>
    private static bool AreCounted(int size, double rankings) => size <= LargestCountedSet && rankings > 3 * size;

    /// <summary>Shares the rankings that agree up to a place among the items that could take it. Each place has a stream of its own.</summary>
    private void Split(int[] order, int place, int places, int count, int edge)
    {
        if (place == places)
        {
            rankings.Add(order, places, count, edge, (double)count / l);
            return;
        }

        if (ofPlace.Count == place)
        {
            ofPlace.Add(key.With("place").With(place).Open());
        }

        Span<double> fromHereOn = stackalloc double[order.Length + 1];
        for (var item = order.Length - 1; item >= place; item--)
        {
            fromHereOn[item] = fromHereOn[item + 1] + strengths[order[item]];
        }

        for (var item = place; count > 0; item++)
        {
            var won = item == order.Length - 1 ? count : new Binomial(count, strengths[order[item]] / fromHereOn[item]).Draw(ofPlace[place]);
            if (won > 0)
            {
                (order[place], order[item]) = (order[item], order[place]);
                Split(order, place + 1, places, won, edge);
                (order[place], order[item]) = (order[item], order[place]);
                count -= won;
            }
        }
    }
}
