namespace TopK.Algorithms.Sets;

/// <summary>Draws Plackett–Luce rankings of sets. What is drawn does not depend on how many places are seen, nor on the sets that come later.</summary>
/// <param name="l">The rankings of a set whose count is 1. Each has the weight 1/L, since the loss is a mean over them.</param>
internal sealed class RankingDraw(RankingsBuilder rankings, double[] strengths, int l, StreamKey key)
{
    private const int Lanes = 4;

    // Up to here, comparing every two items of four sets at once is quicker than sorting each.
    private const int LargestSmallSet = 32;

    private const int TimesAtOnce = 1024;

    private readonly RandomStream random = key.With("races").Open();
    private readonly List<RandomStream> ofPlace = [];
    private readonly double[] times = new double[TimesAtOnce];
    private readonly int[] waiting = new int[Lanes];
    private int waitingCount, timesUsed = TimesAtOnce;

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
        var sets = design.Sets;
        for (var set = 0; set < design.Length; set++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (size, count) = (sets[set].Length, Trials.OutcomeModel.TrialsOf(l, design.CountOf(set)));
            var places = Math.Min(Math.Min(mostPlaces, design.PlacesOf(set)), size - 1);
            if (AreCounted(size, count))
            {
                Split([.. sets[set]], place: 0, places, count, firstEdge + set);
                continue;
            }

            if (waitingCount > 0 && sets[waiting[0]].Length != size)
            {
                RaceWaiting(design, mostPlaces, firstEdge);
            }

            for (; count > 0; count--)
            {
                waiting[waitingCount++] = set;
                if (waitingCount == Lanes)
                {
                    RaceWaiting(design, mostPlaces, firstEdge);
                }
            }
        }

        if (waitingCount > 0)
        {
            RaceWaiting(design, mostPlaces, firstEdge);
        }
    }

    /// <summary>Many rankings of a small set repeat themselves, so they are drawn as counts. Time and memory then stop growing with L.</summary>
    private static bool AreCounted(int size, double rankings) => size <= LargestSmallSet && rankings > 3 * size;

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

    /// <summary>Each item finishes after an exponential time whose rate is its strength. The order of those times is a Plackett–Luce ranking.</summary>
    [MethodImpl(Kernel.Hot)]
    private void RaceWaiting(CountedSets design, int mostPlaces, int firstEdge)
    {
        var size = design.Sets[waiting[0]].Length;
        Span<double> finish = stackalloc double[Lanes * size];
        DrawTimes(finish);
        for (var lane = 0; lane < waitingCount; lane++)
        {
            var set = waiting[lane];
            var order = rankings.Next(size, Math.Min(Math.Min(mostPlaces, design.PlacesOf(set)), size - 1), [firstEdge + set], count: 1, 1.0 / l);
            var own = finish.Slice(lane * size, size);
            design.Sets[set].CopyTo(order);
            for (var item = 0; item < size; item++)
            {
                own[item] /= strengths[order[item]];
            }

            own.Sort(order);
        }

        waitingCount = 0;
    }

    private void DrawTimes(Span<double> finish)
    {
        foreach (ref var time in finish)
        {
            if (timesUsed == TimesAtOnce)
            {
                random.Fill(times);
                PortableMath.Log(times, times);
                timesUsed = 0;
            }

            time = -times[timesUsed++];
        }
    }
}
