namespace TopK.Algorithms.Sets;

/// <summary>Each item finishes after an exponential time whose rate is its strength. The order of those times is a Plackett–Luce ranking.</summary>
internal sealed unsafe class Races(double[] strengths, RandomStream random)
{
    private const int Lanes = 4, TimesAtOnce = 1024;

    // Up to here, comparing every two items of four sets at once is quicker than sorting each.
    private const int LargestSmallSet = 64;

    private readonly double[] logs = new double[Math.Max(TimesAtOnce, Lanes * ItemSets.MostItems)];

    /// <summary>Puts each of some sets of one size in its order of finishing. The first sets' orders do not depend on how many follow.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Run(Span<int> sets, int size)
    {
        var (ofFour, atOnce) = (Lanes * size, Lanes * size * Math.Max(1, TimesAtOnce / (Lanes * size)));
        Span<int> padded = stackalloc int[ofFour];
        for (var first = 0; first < sets.Length; first += atOnce)
        {
            var part = sets[first..Math.Min(sets.Length, first + atOnce)];
            var whole = part.Length / ofFour * ofFour;
            DrawLogs(whole < part.Length ? whole + ofFour : whole);
            Order(part[..whole], size, logs);
            if (whole < part.Length)
            {
                part[whole..].CopyTo(padded);
                Order(padded, size, logs.AsSpan(whole));
                padded[..(part.Length - whole)].CopyTo(part[whole..]);
            }
        }
    }

    /// <summary>Logarithms of uniforms, which are exponential times with their signs turned.</summary>
    [MethodImpl(Kernel.Hot)]
    private void DrawLogs(int count)
    {
        random.Fill(logs.AsSpan(0, count));
        fixed (double* first = logs)
        {
            for (var four = first; four < first + count; four += Lanes)
            {
                PortableMath.Log(Vector256.Load(four)).Store(four);
            }
        }
    }

    private void Order(Span<int> sets, int size, Span<double> ownLogs)
    {
        if (size <= LargestSmallSet)
        {
            OrderByCounting(sets, size, ownLogs);
            return;
        }

        for (var entry = 0; entry < sets.Length; entry++)
        {
            ownLogs[entry] /= -strengths[sets[entry]];
        }

        for (var first = 0; first < sets.Length; first += size)
        {
            ownLogs.Slice(first, size).Sort(sets.Slice(first, size));
        }
    }

    /// <summary>An item's place is the number of items that finish before it, which takes no branch.</summary>
    [MethodImpl(Kernel.Hot)]
    private void OrderByCounting(Span<int> sets, nint size, Span<double> ownLogs)
    {
        var earliness = stackalloc Vector256<double>[(int)size];
        var places = stackalloc Vector256<long>[(int)size];
        var entrants = stackalloc Vector128<int>[(int)size];
        fixed (int* all = sets)
        fixed (double* strength = strengths, log = ownLogs)
        {
            for (nint first = 0; first < sets.Length; first += Lanes * size)
            {
                var items = all + first;
                for (nint own = 0; own < size; own++)
                {
                    var (early, place) = (Vector256.Load(log + first + Lanes * own) / Kernel.Gather(strength, items + own, size), Vector256<long>.Zero);
                    for (nint other = 0; other < own; other++)
                    {
                        // A comparison that holds gives −1.
                        var isBehind = Vector256.LessThan(early, earliness[other]).AsInt64();
                        place -= isBehind;
                        places[other] += isBehind + Vector256<long>.One;
                    }

                    earliness[own] = early;
                    places[own] = place;
                    entrants[own] = Vector128.Create(items[own], items[size + own], items[2 * size + own], items[3 * size + own]);
                }

                for (nint own = 0; own < size; own++)
                {
                    var place = (long*)(places + own);
                    var item = (int*)(entrants + own);
                    items[place[0]] = item[0];
                    items[size + place[1]] = item[1];
                    items[2 * size + place[2]] = item[2];
                    items[3 * size + place[3]] = item[3];
                }
            }
        }
    }
}
