namespace TopK.Studies;

/// <summary>One setting of the experiment. Adversary and scores are specs, such as <c>hubs:count=20</c>.</summary>
internal sealed record Cell(int N, decimal P, int L, decimal Delta, int K, string Adversary, string Scores)
{
    /// <summary>The keys' names in study files and tables.</summary>
    public static ImmutableArray<string> Keys { get; } = ["n", "p", "L", "delta", "k", "adversary", "scores"];

    /// <summary>The keys along which recovery rises, and a threshold can be sought.</summary>
    public static ImmutableArray<string> SearchableKeys { get; } = ["L", "p", "delta"];

    /// <summary>The order of rows in every table. Cells that share graphs are adjacent.</summary>
    public static IComparer<Cell> Order { get; } = Comparer<Cell>.Create((a, b) =>
        (a.N, a.P).CompareTo((b.N, b.P)) is not 0 and var size ? size
        : string.CompareOrdinal(a.Adversary, b.Adversary) is not 0 and var adversary ? adversary
        : string.CompareOrdinal(a.Scores, b.Scores) is not 0 and var scores ? scores
        : (a.K, a.L, a.Delta).CompareTo((b.K, b.L, b.Delta)));

    public static Cell From(CellData data) =>
        new(data.N, Decimals.Parse(data.P), data.L, Decimals.Parse(data.Delta), data.K, data.Adversary, data.Scores);

    public static bool IsReadable(CellData data) =>
        new[] { data.P, data.Delta }.All(text => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    public CellData ToData() => new() { N = N, P = P.Text(), L = L, Delta = Delta.Text(), K = K, Adversary = Adversary, Scores = Scores };

    public decimal Number(string key) => key switch { "n" => N, "p" => P, "L" => L, "delta" => Delta, _ => K };

    /// <param name="key">One of <see cref="SearchableKeys"/>.</param>
    public Cell With(string key, decimal value) => key switch { "L" => this with { L = (int)value }, "p" => this with { P = value }, _ => this with { Delta = value } };

    /// <summary>The values, in the order of <see cref="Keys"/>.</summary>
    public string[] Values() => [Decimals.Text(N), P.Text(), Decimals.Text(L), Delta.Text(), Decimals.Text(K), Adversary, Scores];

    /// <summary>The form that <c>topk replay --cell</c> takes.</summary>
    public override string ToString() => string.Join(',', Keys.Zip(Values(), (key, value) => $"{key}={value}"));
}

/// <summary>The cells whose replicates share their graphs. <paramref name="Owner"/> is set where each cell draws its own.</summary>
internal sealed record GraphSetting(int N, decimal P, string Adversary, Cell? Owner)
{
    public static GraphSetting Of(Cell cell, FixedSettings settings) => new(cell.N, cell.P, cell.Adversary, settings.IndependentGraphs ? cell : null);
}

/// <summary>One estimator's results over the replicates of one cell.</summary>
internal readonly record struct SeriesKey(Cell Cell, string Estimator);
