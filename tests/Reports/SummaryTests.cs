using MathNet.Numerics.Statistics;
using TopK.Reports;

namespace TopK.Tests.Reports;

public class SummaryTests
{
    private const string Study = "{trials: 120, grid: {n: 18, p: [0.25, 0.6], L: 3, k: 2, delta: [0.5, 2], adversary: two-cliques}}";

    [Fact]
    public void The_summary_is_the_plain_statistics_of_the_exported_trials()
    {
        var run = InlineStudy.Of(Study);
        var trials = Row.Parse(run.TrialsCsv).ToLookup(row => (row["p"], row["delta"], row["estimator"]));

        foreach (var row in Row.Parse(run.SummaryCsv))
        {
            var own = trials[(row["p"], row["delta"], row["estimator"])].ToList();
            Assert.Equal((120, own.Count(trial => trial["status"] == "no-mle")), (row.Whole("trials"), row.Whole("no_mle")));
            foreach (var column in new[] { "accuracy", "exact", "linf", "l2", "gap" })
            {
                var values = own.Where(trial => trial[column].Length > 0).Select(trial => trial.Number(column)).ToList();
                Assert.Equal(values.Mean(), row.Number(column), 1e-8);
                Assert.Equal(values.StandardDeviation() / Math.Sqrt(values.Count), row.Number($"{column}_se"), 1e-8);
            }
        }
    }

    [Fact]
    public void Order_restarts_and_repeated_batches_change_no_byte()
    {
        var (plain, rough) = (InlineStudy.Of(Study), new InlineStudy());
        for (var restart = 0; restart < 5; restart++)
        {
            rough.Run(Study, threads: 7, mostBatches: restart < 4 ? 5 : int.MaxValue, shuffle: new(restart));
        }

        rough.Events.AddRange(plain.Events.Skip(2));

        Assert.Equal(plain.FitsComputed, rough.FitsComputed);
        Assert.Equal((plain.SummaryCsv, plain.TrialsCsv), (rough.SummaryCsv, rough.TrialsCsv));
    }

    [Fact]
    public void An_unfinished_study_counts_what_is_missing()
    {
        var rows = Row.Parse(new InlineStudy().Run(Study, mostBatches: 1).SummaryCsv);
        Assert.All(rows, row => Assert.Equal(120, row.Whole("trials") + row.Whole("missing")));
        Assert.Contains(rows, row => row["trials"] == "0" && row["accuracy"].Length == 0);
    }

    [Theory]
    [InlineData("plain name.v2", "plain name.v2")]
    [InlineData("../../etc", "%2E.%2F..%2Fetc")]
    [InlineData("<b>x</b>", "%3Cb%3Ex%3C%2Fb%3E")]
    public void A_name_cannot_leave_the_results_folder(string name, string folder) => Assert.Equal(Path.Combine("results", folder), ReportFolder.DefaultFor(name));
}
