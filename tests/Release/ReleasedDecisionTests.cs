using System.Security.Cryptography;
using System.Text;
using TopK.Tests.Reports;

namespace TopK.Tests.Release;

/// <summary>A search's decisions are not stored, so a report of an old store has to make the same ones.</summary>
public class ReleasedDecisionTests
{
    /// <summary>The hash is the one that this test gives at b9bdcac. Its responses cross inside, at and beyond both ends, and among small L.</summary>
    [Fact]
    public void Searches_probe_and_stop_where_the_release_did()
    {
        RequireTime();
        var tables = new StringBuilder();
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var (threshold, slope, ceiling) = (Math.Pow(10, 4 * random.NextDouble() - 0.4), 0.5 + 8 * random.NextDouble(), seed % 7 == 0 ? 0.91 : 1);
            var (search, grid) = seed % 3 == 0 ? ("over: delta, from: 0.001, to: 2", "L: 1") : ("over: L, from: 1, to: 2000", "delta: 1");
            var study = $"{{revision: 1, estimators: mle, search: {{{search}, target: 0.{5 + seed % 5}, precision: 0.1, max-trials: 4000}}, grid: {{n: 9, p: 1, k: 1, {grid}}}}}";
            double Position(Cell cell) => seed % 3 == 0 ? 1000 * (double)cell.Delta : cell.L;
            var run = InlineStudy.Of(study, Synthetic.Response(cell => ceiling / (1 + Math.Pow(threshold / Position(cell), slope)), seed));
            tables.Append(ExtensionTests.Tables(run));
        }

        Assert.All([",ok\n", ",imprecise\n", ",below-range\n", ",above-range\n"], status => Assert.Contains(status, tables.ToString(), StringComparison.Ordinal));
        Assert.Equal("70AF83ECC9A89CA8", Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(tables.ToString())))[..16]);
    }
}
