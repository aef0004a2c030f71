namespace TopK.Messages.Released;

/// <summary>Turns what an older release stored or sent into today's form, as it is read. A message in today's form stays as it is.</summary>
public static class OlderFormats
{
    /// <summary>What formats 1 and 2 always record, and so do not name.</summary>
    internal static IReadOnlyList<string> Metrics { get; } = ["accuracy", "exact", "linf", "l2", "graph"];

    public static StudyData Upgrade(StudyData study)
    {
        study.Format = Math.Max(study.Format, Formats.NamedValues);
        for (var index = 0; index < study.Grids.Count; index++)
        {
            study.Grids[index] = Upgrade(study.Grids[index]);
        }

        return study;
    }

    public static StudyEvent Upgrade(StudyEvent happened)
    {
        if ((happened.DefinedInFormat1 ?? happened.Defined) is { } study)
        {
            happened.Defined = Upgrade(study);
        }
        else if (happened.Recorded is { } result)
        {
            Upgrade(result);
        }
        else if (happened.SetAside is { } trials)
        {
            Upgrade(trials);
        }

        return happened;
    }

    public static ControlReply Upgrade(ControlReply reply)
    {
        foreach (var problem in reply.Studies.SelectMany(study => study.Problems.Concat(study.Warnings)))
        {
            problem.Cell = Upgrade(problem.Cell);
        }

        return reply;
    }

    internal static ControlRequest Upgrade(ControlRequest request)
    {
        if ((request.SubmitInFormat1 ?? request.Submit) is { } study)
        {
            request.Submit = Upgrade(study);
        }

        return request;
    }

    internal static WorkerReport Upgrade(WorkerReport report)
    {
        // A worker of 0.3.0 states only what it has beyond the first release.
        if (!report.Abilities.Contains("adversary=none"))
        {
            report.Abilities.AddRange(ReleasedModels.AbilitiesOfFormat1);
        }

        foreach (var span in report.Held.Select(held => held.FirstSeries).OfType<SeriesSpan>())
        {
            span.Cell = Upgrade(span.Cell);
        }

        return report;
    }

    internal static Batch Upgrade(Batch batch)
    {
        if (batch.Metrics.Count == 0)
        {
            batch.Metrics.AddRange(Metrics);
        }

        foreach (var task in batch.Cells)
        {
            task.Cell = Upgrade(task.Cell);
        }

        return batch;
    }

    internal static BatchResult Upgrade(BatchResult result)
    {
        foreach (var warning in result.Warnings)
        {
            Upgrade(warning);
        }

        if (result.Metrics.Count > 0)
        {
            return result;
        }

        result.Metrics.AddRange(Metrics);
        foreach (var results in result.Cells)
        {
            results.Cell = Upgrade(results.Cell);
            foreach (var series in results.Series)
            {
                Upgrade(series);
            }
        }

        return result;
    }

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(cell))]
    internal static CellData? Upgrade(CellData? cell)
    {
        if (cell is null || cell.Keys.Length > 0)
        {
            return cell;
        }

        return NamedKeys.CellWith(KeyField.All.Select(field => (field.Name, Value: field.ReadCell(cell))).Where(key => key.Value.Length > 0));
    }

    /// <summary>For results that are read in place: the column that a field of a series holds in formats 1 and 2, or −1.</summary>
    internal static int ColumnIn(int field) => field switch
    {
        SeriesResults.LinfFieldNumber => 0,
        SeriesResults.L2FieldNumber => 1,
        _ => -1,
    };

    private static GridData Upgrade(GridData grid)
    {
        if (grid.Keys.Count > 0)
        {
            return grid;
        }

        var keys = KeyField.All.Select(field => new NamedValues { Name = field.Name, Values = { field.ReadGrid(grid) } });
        return new()
        {
            Keys = { keys.Where(key => key.Values.Count > 0) },
            PIsLogFactor = grid.PIsLogFactor,
            Estimators = { grid.Estimators },
            TrialBytes = { grid.TrialBytes },
        };
    }

    private static void Upgrade(SetAside trials)
    {
        foreach (var span in trials.Spans)
        {
            span.Cell = Upgrade(span.Cell);
        }
    }

    private static void Upgrade(SeriesResults series)
    {
        double[] values = [.. series.Linf, .. series.L2, .. series.Values];
        series.Linf.Clear();
        series.L2.Clear();
        series.Values.Clear();
        series.Values.AddRange(values);

        // A trial without a result has its cause in place of its hits.
        if (series.Status.Any(status => status >= TrialStatus.Failed))
        {
            series.Causes.AddRange(series.Hits);
        }
    }
}
