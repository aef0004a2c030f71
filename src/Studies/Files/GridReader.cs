namespace TopK.Studies.Files;

/// <summary>Reads one grid, key by key as they are declared.</summary>
internal sealed class GridReader(InputValue input, StudyData study, RepeatBudget repeats)
{
    private static readonly string LogFactor = Grid.LogFactors.Key;

    private readonly Fields fields = input.Fields("A grid", [.. GridKeys.All.Select(key => key.Name), "estimators"]);

    /// <param name="cellsLeft">How many cells the study may still have.</param>
    public GridData Read(double cellsLeft)
    {
        if (study.Search?.Over is { } over && fields[over] is { } given)
        {
            throw given.Error($"The search is over '{over}', so leave '{over}' out of the grid.");
        }

        var grid = new GridData { PIsLogFactor = (fields[GridKeys.P.Name] as Map)?.Find(LogFactor) is not null };
        foreach (var key in GridKeys.All)
        {
            grid.SetValues(key, key == GridKeys.P && grid.PIsLogFactor ? LogFactors() : Values(key));
        }

        if (fields["estimators"] is { } estimators)
        {
            grid.Estimators.AddRange(new ModelList(GridKeys.Estimator, repeats).Read(estimators));
        }

        if (grid.CellCount() > cellsLeft)
        {
            throw input.Error($"With this grid of {Words.Count(grid.CellCount(), "cell")}, the study passes the limit of {Words.Count(Limits.Cells, "cell")}.");
        }

        return new GridCheck(grid, study).Objections().FirstOrDefault() is var (fault, cause) ? throw (fields[fault.Name] ?? input).Error(cause) : grid;
    }

    private List<string> Values(GridKey key)
    {
        if (key.Name == study.Search?.Over)
        {
            return ["0"];
        }

        if (fields[key.Name] is null && key.Default is { } byDefault)
        {
            return [byDefault];
        }

        var given = fields.Required(key.Name);
        return key is NumberKey number
            ? ValueList.Read(given, number.Bounds, repeats).ConvertAll(Decimals.Text)
            : new ModelList((ModelKey)key, repeats).Read(given);
    }

    private List<string> LogFactors()
    {
        var given = fields.Required(GridKeys.P.Name).Fields("'p'", LogFactor).Required(LogFactor);
        return ValueList.Read(given, Grid.LogFactors, repeats).ConvertAll(Decimals.Text);
    }
}
