using TopK.WorkerNode.Estimates;

namespace TopK.Tests.WorkerNode;

public class StudyEstimateTests
{
    [Fact]
    public void A_setting_that_is_not_timed_costs_what_its_own_adversary_does()
    {
        var study = new Study(StudyOf("{trials: 10, estimators: mle, grid: {n: {from: 100, to: 199, step: 1}, p: 0.1, L: 1, k: 1, delta: 1, adversary: [none, band]}}"));
        double Size(Point point) => StudyEstimate.Size(GraphSetting.Of(point.Cell, study.FixedSettings));
        double Seconds(Point point) => Size(point) * (point.Cell.Adversary == "band" ? 1e-4 : 1e-6);
        var timed = 0;

        var estimate = StudyEstimate.Measure(study, points =>
        {
            timed++;
            return new(Seconds(points[0]), PerFit: 0, Size(points[0]));
        });

        Assert.InRange(timed, 2, 80);
        Assert.Equal(10 * study.Points.Sum(Seconds), estimate.Least.Seconds, 1e-6);
    }
}
