using static TopK.Bench.Workbench;

namespace TopK.Bench.Suites;

/// <summary>The trials that a search and a 20-point log grid need for the same precision, over the same range.</summary>
internal static class SearchSuite
{
    private const string Cell = "n: 100, k: 5, p: 0.3, delta: 0.2";
    private const double Precision = 0.05;

    public static void Run(Workbench bench)
    {
        Header("L from 1 to 100,000, to ±5 %", "Threshold", "Interval", "Trials", "Share of the grid's");
        foreach (var target in new[] { "0.5", "0.9" })
        {
            var search = Threshold(bench, $"search{target}", $"search: {{over: L, from: 1, to: 100000, target: {target}, precision: 0.05}}, grid: {{{Cell}}}");

            // The grid is extended a quarter at a time, until it is as precise.
            var (trials, grid) = (128, default(Found));
            for (; !(grid?.Error <= Precision); trials += trials / 4)
            {
                grid = Threshold(bench, "grid", $"trials: {trials}, target: {target}, grid: {{{Cell}, L: {{from: 1, to: 100000, count: 20, scale: log}}}}");
            }

            foreach (var (name, found) in new[] { ("search", search), ("grid", grid) })
            {
                Row($"{name}, target {target} | {found.Value:F1} | {found.Low:F1} to {found.High:F1} | {found.Trials:N0} | {found.Trials / grid.Trials:P0}");
            }
        }
    }

    private static Found Threshold(Workbench bench, string name, string keys)
    {
        bench.Time(bench.Topk, "run", bench.Write($"{name}.yaml", $"{{estimators: mle, {keys}}}"), "--store", "search.db", "--out", "found");
        var lines = File.ReadAllLines(bench.PathOf("found/thresholds.csv")).Select(line => line.Split(',')).ToList();
        double Column(string column) => lines[1][Array.IndexOf(lines[0], column)] is { Length: > 0 } text ? double.Parse(text, CultureInfo.InvariantCulture) : double.NaN;
        return new(Column("threshold"), Column("low"), Column("high"), Column("trials"));
    }

    private sealed record Found(double Value, double Low, double High, double Trials)
    {
        public double Error => Math.Max(High / Value, Value / Low) - 1;
    }
}
