using TopK.Studies.Ledger;

namespace TopK.Studies.Merging;

/// <summary>A result is a function of its identity. Studies that contradict that must not be mixed, since either number might be published.</summary>
public static class Agreement
{
    /// <summary>Why the studies cannot be merged, or null if they can.</summary>
    public static string? Objection(IReadOnlyList<MergeSide> sides)
    {
        var settled = sides.Where(side => side.Outline.Settings is not null).ToList();
        if (settled.Find(side => side.Outline.Settings != settled[0].Outline.Settings) is { } other)
        {
            var differences = SettingsConflict.Differences((settled[0].Outline.Settings!, settled[0].Place), (other.Outline.Settings!, other.Place));
            return $"The results depend on settings that differ:\n{differences}Use --as to keep such a study under a name of its own.";
        }

        var overlapping = sides.SelectMany(side => side.Journal.Settings).CountBy(setting => setting).Where(setting => setting.Value > 1);
        return overlapping.Select(setting => FirstContradiction(sides, setting.Key)).FirstOrDefault(found => found is not null);
    }

    /// <summary>Goes through the replicates, with just the batches open that cover the present one.</summary>
    private static string? FirstContradiction(IReadOnlyList<MergeSide> sides, GraphSetting setting)
    {
        var reader = new ResultReader(cell => cell);
        var open = new Dictionary<SeriesKey, List<Held>>();
        var places = sides.SelectMany(side => side.Journal.PlacesOf(setting), (side, place) => (Side: side, Place: place));
        foreach (var (side, place) in places.OrderBy(each => each.Place.From))
        {
            foreach (var results in side.Journal.Read(place, reader).Series)
            {
                open.TryAdd(results.Key, []);
                var earlier = open[results.Key];
                earlier.RemoveAll(held => held.Results.Batch.To <= place.From);
                var next = new Held(side, results);
                var contradictions = earlier.Where(held => held.Side != side).Select(held => Contradiction(held, next));
                if (contradictions.FirstOrDefault(found => found is not null) is { } contradiction)
                {
                    return contradiction;
                }

                earlier.Add(next);
            }
        }

        return null;
    }

    private static string? Contradiction(Held first, Held second)
    {
        var fits = new FitComparison(first.Results, second.Results);
        foreach (var replicate in first.Results.Successes().Intersect(second.Results.Successes()).Members)
        {
            if (fits.DifferenceAt(replicate) is { } difference)
            {
                var series = first.Results.Key;
                return $"A trial that both have disagrees: replicate {replicate} of {series.Estimator} at {series.Cell}.\n"
                    + $"  {difference.What}: {difference.First} in {first.Side.Place}, {difference.Second} in {second.Side.Place}\n"
                    + "`topk replay` shows which of them this machine computes.";
            }
        }

        return null;
    }

    private sealed record Held(MergeSide Side, SeriesBatch Results);
}
