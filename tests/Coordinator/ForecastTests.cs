using TopK.Tests.Reports;

namespace TopK.Tests.Coordinator;

public class ForecastTests
{
    private const double SecondsPerFit = 1e-6;

    [Theory]
    [InlineData("search: {over: L, from: 1, to: 100000, precision: 0.1}, grid: {")]
    [InlineData("trials: {min: 20, max: 5000, half-width: 0.02}, grid: {L: 90, ")]
    public void The_backlog_includes_the_stages_that_are_not_yet_asked_for(string sampling)
    {
        var study = $"{{estimators: mle, {sampling}n: 20, k: 1, p: 0.5, delta: {{from: 1, to: 2, count: 40}}}}}}";
        var response = Synthetic.Response(cell => CoverageTests.Recovery(cell.L / 100.0, 0.9));
        var whole = InlineStudy.Of(study, response);

        Assert.Equal(0, whole.Status.BacklogSeconds);
        Assert.All([0.1, 0.3, 0.5], share =>
        {
            var part = new InlineStudy(response).Run(study, mostBatches: (int)(share * whole.Events.Count));
            Assert.InRange(part.Status.BacklogSeconds / SecondsPerFit / (whole.FitsComputed - part.FitsComputed), 0.5, 2);
        });
    }
}
