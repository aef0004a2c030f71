namespace TopK.Reports.Statistics;

/// <summary>Where a value lies among a study's keys, as the reader thinks of them: p = 2·ln(n)/n is one value of p at every n.</summary>
internal sealed class Location
{
    public const string EstimatorKey = "estimator";

    private readonly Dictionary<string, string> labels;

    /// <param name="without">Keys that have no value here, such as the one that was searched over.</param>
    public Location(Cell cell, decimal? logFactor, string estimator, params string[] without)
    {
        Cell = cell;
        labels = Cell.Keys.Zip(cell.Values()).Where(pair => !without.Contains(pair.First)).ToDictionary();
        labels[EstimatorKey] = estimator;
        if (logFactor is { } factor && labels.ContainsKey("p"))
        {
            labels["p"] = $"{factor.Text()}·ln(n)/n";
        }
    }

    public Cell Cell { get; }

    public IEnumerable<string> Keys => labels.Keys;

    public string this[string key] => labels[key];

    public static bool IsNumeric(string key) => key is "n" or "p" or "L" or "delta" or "k";

    public static string AxisLabel(string key) => key switch
    {
        "n" => "items n",
        "p" => "edge probability p",
        "L" => "comparisons per edge L",
        "delta" => "score gap Δ",
        "k" => "top K",
        _ => "",
    };

    public static string Symbol(string key) => key switch { "delta" => "Δ", "k" => "K", _ => key };

    public double Number(string key) => (double)Cell.Number(key);

    public string Describe(IEnumerable<string> keys) => string.Join(", ", keys.Select(key => key switch
    {
        "adversary" when labels[key] == "none" => "no adversary",
        "scores" => $"{labels[key]} scores",
        _ => IsNumeric(key) ? $"{Symbol(key)} = {labels[key]}" : labels[key],
    }));

    public string DescribeWithout(params string[] keys) => Describe(Keys.Except(keys));
}
