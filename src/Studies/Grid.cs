namespace TopK.Studies;

/// <summary>Lists of values, crossed. In a search, the searched key has the one value 0.</summary>
public sealed record Grid
{
    private readonly ImmutableArray<KeyValue>[] lists;

    /// <param name="valuesOf">Gives at least one value for each key.</param>
    internal Grid(Func<GridKey, IEnumerable<KeyValue>> valuesOf) => lists = [.. GridKeys.All.Select(key => valuesOf(key).ToImmutableArray())];

    /// <summary>The c of p = c·ln(n)/n.</summary>
    public static Bounds LogFactors { get; } = new("log-factor", 0.001m, Limits.Items);

    public bool PIsLogFactor { get; init; }

    /// <summary>Empty for the study's.</summary>
    public ImmutableArray<ModelSpec> Estimators { get; init; } = [];

    /// <summary>The memory of one trial, for each of the <see cref="TrialSizes.SizedCells"/>.</summary>
    public ImmutableArray<long> TrialBytes { get; init; } = [];

    public double CellCount => lists.Aggregate(1.0, (count, values) => count * values.Length);

    /// <summary>Of all its keys.</summary>
    public IEnumerable<ModelSpec> Models => lists.SelectMany(values => values.OfType<ModelSpec>());

    public static decimal ProbabilityAt(decimal logFactor, int n) => Decimals.Round((double)logFactor * Math.Log(n) / n, 6);

    /// <summary>As the file gave them, so those of p may be log-factors.</summary>
    public ImmutableArray<KeyValue> Values(GridKey key) => lists[key.Index];

    public IEnumerable<decimal> Numbers(NumberKey key) => Values(key).Select(value => value.Number);

    public IEnumerable<ModelSpec> ModelsOf(ModelKey key) => Values(key).Cast<ModelSpec>();

    /// <summary>False for a key that leaves no trace, being at its default throughout. With a sampler, a searched budget counts too.</summary>
    public bool Uses(GridKey key) => !Values(key).All(value => key.Omits(value.Identity)) || (key == GridKeys.Budget && Uses(GridKeys.Sampler));

    /// <summary>Each cell, with the c of p = c·ln(n)/n where p was given that way. Cells that share graphs come one after another.</summary>
    public IEnumerable<(Cell Cell, decimal? LogFactor)> Cells() => Cross(_ => true);

    /// <summary>Each combination of the keys that shape a graph.</summary>
    public IEnumerable<GraphSetting> GraphSettings() => Cross(key => key.Stage < TrialStage.Outcomes).Select(graphs => new GraphSetting(graphs.Cell));

    private IEnumerable<(Cell Cell, decimal? LogFactor)> Cross(Func<GridKey, bool> isCrossed)
    {
        var crossed = GridKeys.All.Select(key => isCrossed(key) ? Values(key) : [KeyValue.None]).ToList();
        var strides = new int[crossed.Count];
        var count = 1;
        foreach (var key in GridKeys.RowOrder.Reverse())
        {
            strides[key.Index] = count;
            count *= crossed[key.Index].Length;
        }

        return Enumerable.Range(0, count).Select(place =>
        {
            var cell = Cell.Of(key => crossed[key.Index][place / strides[key.Index] % crossed[key.Index].Length]);
            return PIsLogFactor ? (cell.With(GridKeys.P, ProbabilityAt(cell.P, cell.N)), cell.P) : (cell, default(decimal?));
        });
    }
}
