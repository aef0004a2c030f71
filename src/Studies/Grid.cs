namespace TopK.Studies;

/// <summary>Lists of values, crossed. In a search, the searched key has the one value 0.</summary>
public static class Grid
{
    /// <summary>The c of p = c·ln(n)/n.</summary>
    public static Bounds LogFactors { get; } = new("log-factor", 0.001m, Limits.Items);

    public static decimal ProbabilityAt(decimal logFactor, int n) => Decimals.Round((double)logFactor * Math.Log(n) / n, 6);

    /// <summary>As the file gave them, so those of p may be log-factors.</summary>
    public static List<string> Values(this GridData grid, GridKey key) => grid.Uses(key) ? [.. grid.ValuesOf(key.Name)] : [key.Default!];

    public static void SetValues(this GridData grid, GridKey key, IReadOnlyList<string> values)
    {
        if (!values.All(key.Omits))
        {
            grid.Keys.Add(new NamedValues { Name = key.Name, Values = { values } });
        }
    }

    public static bool Uses(this GridData grid, GridKey key) => !key.IsLaterAddition || grid.ValuesOf(key.Name).Any();

    public static IReadOnlyList<string> EstimatorsIn(this GridData grid, StudyData study) => grid.Estimators.Count > 0 ? grid.Estimators : study.Estimators;

    public static double CellCount(this GridData grid) => GridKeys.All.Aggregate(1.0, (count, key) => count * grid.Values(key).Count);

    /// <summary>Each cell, with the c of p = c·ln(n)/n where p was given that way. Cells that share graphs come one after another.</summary>
    public static IEnumerable<(Cell Cell, decimal? LogFactor)> Cells(this GridData grid) => grid.Cross(_ => true);

    /// <summary>Each combination of the keys that shape a graph.</summary>
    public static IEnumerable<GraphSetting> GraphSettings(this GridData grid) =>
        grid.Cross(key => key.Stage < TrialStage.Outcomes).Select(graphs => new GraphSetting(graphs.Cell));

    private static IEnumerable<(Cell Cell, decimal? LogFactor)> Cross(this GridData grid, Func<GridKey, bool> isCrossed)
    {
        var lists = GridKeys.All.Select(key => isCrossed(key) ? grid.Values(key).ConvertAll(key.Value) : [KeyValue.None]).ToList();
        var strides = new int[lists.Count];
        var count = 1;
        foreach (var key in GridKeys.RowOrder.Reverse())
        {
            strides[key.Index] = count;
            count *= lists[key.Index].Count;
        }

        return Enumerable.Range(0, count).Select(place =>
        {
            var cell = Cell.Of(key => lists[key.Index][place / strides[key.Index] % lists[key.Index].Count]);
            return grid.PIsLogFactor ? (cell.With(GridKeys.P, ProbabilityAt(cell.P, cell.N)), cell.P) : (cell, default(decimal?));
        });
    }
}
