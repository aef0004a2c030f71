using TopK.Algorithms.Trials;

namespace TopK.Tests.Studies;

public class TrialSizesTests
{
    [Theory]
    [InlineData("trials: 1, grid: [{n: [30, 20], p: {log-factor: [2, 3]}, L: [1, 2], k: 1, delta: 1, adversary: [hubs, none]}, {n: 40, p: 1, L: 1, k: 1, delta: 1}]")]
    [InlineData("search: {over: L, from: 1, to: 9}, grid: {n: [30, 20], p: [0.5, 0.2], k: 1, delta: 1, adversary: [band, clusters]}")]
    public void The_stated_size_of_each_cell_is_the_models(string keys)
    {
        var study = StudyOf($"{{{keys}}}");
        var sizes = new TrialSizes(study);

        Assert.All(new Study(study).Points, point => Assert.Equal(GraphModel.PeakBytes(point.Cell.N, point.Cell.P, point.Cell.Adversary), sizes.Of(point.Cell)));
    }

    [Fact]
    public void Along_a_search_over_p_the_size_is_never_too_small_and_seldom_much_too_large()
    {
        var study = StudyOf("{search: {over: p, from: 0.02, to: 1}, grid: {n: 300, L: 1, k: 1, delta: 1, adversary: [none, hubs, clusters, non-uniform, spectral]}}");
        var sizes = new TrialSizes(study);
        var probes = new Study(study).Points.SelectMany(point => Enumerable.Range(1, 50).Select(step => point.Cell.With(GridKeys.P, step / 50m)));

        Assert.All(probes, cell => Assert.InRange((double)sizes.Of(cell) / GraphModel.PeakBytes(cell.N, cell.P, cell.Adversary), 0.9999, 1.1));
    }
}
