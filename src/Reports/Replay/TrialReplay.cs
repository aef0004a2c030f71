using TopK.Reports.Tables;
using TopK.Reports.Trials;

namespace TopK.Reports.Replay;

/// <summary>One estimator's result computed again, beside the stored one if there is one.</summary>
public sealed record Replayed(TrialRow Fresh, TrialRow? Stored)
{
    /// <summary>The exported columns in which the two differ.</summary>
    public List<string> Differences => Stored is not { } stored ? [] :
    [
        .. StudyTables.Trials(Fresh.Series.Measures).Where(column => column.Text(Fresh) != column.Text(stored))
            .Select(column => $"{column.Name} is {column.Text(Fresh)}, and was {column.Text(stored)}"),
    ];

    public string Verdict
    {
        get
        {
            if (Stored is not { } stored)
            {
                return "not in the store";
            }

            return Differences.Count == 0 ? "equal to the store" : $"DIFFERS: {string.Join("; ", Differences)}";
        }
    }
}

public static class TrialReplay
{
    /// <summary>Runs the trial through the workers' own code, for the estimators that are stored for it or that its cell uses.</summary>
    public static List<Replayed> Run(StoredStudy study, Cell cell, int replicate, Func<Batch, BatchResult> compute, Func<SeriesKey, bool>? isWanted = null)
    {
        var stored = study.Find(cell, replicate).FindAll(row => isWanted?.Invoke(row.Series.Key) != false);
        var estimators = stored.Count > 0
            ? stored.Select(row => row.Series.Key.Estimator)
            : study.Series().Where(series => series.Cell == cell).Select(series => series.Key.Estimator);
        var batch = Batches.OfReplicate(PlainBatch.WithoutEstimates(study.Study.Definition), replicate, (cell, estimators));
        var result = compute(batch);
        return [.. TrialRow.Of(study.Measures, result).Select((fresh, index) => new Replayed(fresh, index < stored.Count ? stored[index] : null))];
    }

    /// <summary>Draws stored trials uniformly, by reservoir sampling.</summary>
    public static List<(Cell Cell, int Replicate)> Sample(IEnumerable<TrialRow> trials, int count, Random random)
    {
        var sample = new List<(Cell, int)>();
        var (previous, seen) = (default((Cell, int)), 0L);
        foreach (var row in trials.Where(row => (row.Series.Cell, row.Replicate) != previous))
        {
            previous = (row.Series.Cell, row.Replicate);
            var place = random.NextInt64(++seen);
            if (sample.Count < count)
            {
                sample.Add(previous);
            }
            else if (place < count)
            {
                sample[(int)place] = previous;
            }
        }

        return sample;
    }
}
