using System.Text;
using TopK.Reports;
using TopK.Tests.Hosting;
using TopK.WorkerNode;

namespace TopK.Tests.Reports;

public sealed class PhoneReportTests
{
    private const string Study = "{trials: 30, metrics: [l2, kendall], estimators: [mle, rank-centrality, borda], "
        + "grid: {n: [10, 14, 18], p: 0.7, L: [2, 8, 32, 128], delta: [0.2, 0.5, 1], k: 3, scores: linear}}";

    private static readonly Lazy<string> Report = new(() => Encoding.UTF8.GetString(ReportFolder.PageAlone(InlineStudy.Of(Study).Stored, TrialInspector.FirstGraph)));

    [Fact]
    public void A_metric_that_was_asked_for_has_a_figure_and_paired_differences()
    {
        Assert.Contains("Files: metric-kendall", Report.Value, StringComparison.Ordinal);
        var paired = Report.Value.Split("<h2").Single(section => section.StartsWith(" id=\"paired", StringComparison.Ordinal));
        Assert.All(["accuracy", "exact", "l2", "kendall"], metric => Assert.Contains($">{metric}</td>", paired, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_first_figure_is_on_the_first_screen_and_no_threshold_is_off_it()
    {
        PageBrowser.RequireIt();
        await using var browser = new PageBrowser();
        var page = await browser.Open("data:", width: 360);

        await page.SetContentAsync(Report.Value);

        Assert.InRange(await page.EvaluateAsync<int>("document.querySelector('figure').offsetTop"), 0, 700);
        const string RightEdge = "[...document.querySelectorAll('th')].find(th => th.textContent === 'threshold').getBoundingClientRect().right";
        Assert.InRange(await page.EvaluateAsync<double>(RightEdge), 0, 360);
    }
}
