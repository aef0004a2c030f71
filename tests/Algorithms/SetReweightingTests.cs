using MathNet.Numerics.LinearAlgebra;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Sets;

namespace TopK.Tests.Algorithms;

public class SetReweightingTests
{
    [Theory]
    [InlineData(Oracle.Greedy, 0.95)]
    [InlineData(Oracle.Lp, 0.95)]
    [InlineData(Oracle.Auto, 0.995)]
    public void Triples_get_feasible_weights_near_the_optimum_and_a_bound_above_it(Oracle oracle, double target)
    {
        var known = Reference("set-optima.csv").Single();
        var sets = ItemSets.Of(known.Whole("n"), Reference("graphs/triples.csv").GroupBy(row => row["set"], row => row.Whole("item")));
        for (var seed = 1; seed <= 3; seed++)
        {
            var result = Reweighter.Reweight(new WeightedSets(sets), known.Number("cap"), new() { Oracle = oracle, Target = target, Seed = seed }, Cancellation);

            TestContext.Current.TestOutputHelper.WriteLine($"{result.Gap / known.Number("optimum")} {result.UpperBound / known.Number("optimum")} {result.Rounds}");
            AssertFeasible(sets, result, known.Number("cap"));
            Assert.Equal(DenseGap(sets, result), result.Gap, 1e-5);
            Assert.InRange(known.Number("optimum"), result.Gap - 1e-5, Math.Min(result.UpperBound + 1e-6, result.Gap / target));
        }
    }

    [Fact]
    public void No_weights_of_mixed_sizes_beat_the_bound_of_any_oracle()
    {
        var random = new Random(1);
        for (var design = 0; design < 12; design++)
        {
            var (n, cap) = (random.Next(9, 25), random.Next(1, 6));
            var drawn = Enumerable.Range(0, 4 * n).Select(set => Enumerable.Range(0, set % 2 == 0 ? n : 8).OrderBy(_ => random.Next()).Take(random.Next(2, 9)));
            var sets = ItemSets.Of(n, drawn);

            var results = Array.ConvertAll(Enum.GetValues<Oracle>(), oracle =>
                Reweighter.Reweight(new WeightedSets(sets), cap, new() { Oracle = oracle, MaxRounds = 200 }, Cancellation));

            Assert.All(results, result => AssertFeasible(sets, result, cap));
            Assert.InRange(results.Max(result => DenseGap(sets, result)), 0.85 * results.Min(result => result.UpperBound), results.Min(result => result.UpperBound));
        }
    }

    [Fact]
    public void Sets_that_never_meet_are_reweighted_apart()
    {
        var sets = ItemSets.Of(9, [[0, 2, 4], [0, 2, 6], [0, 4, 6], [1, 3, 5], [1, 3, 7], [1, 5]]);

        var result = Reweighter.Reweight(new WeightedSets(sets), 2, new(), Cancellation);

        AssertFeasible(sets, result, 2);
        Assert.Equal(0, result.Gap);
        Assert.All(result.Edges.Degrees[..8], degree => Assert.InRange(degree, 0.5, 2));
    }

    private static void AssertFeasible(ItemSets sets, ReweightResult result, double cap)
    {
        var weights = result.Edges.Weights.ToArray();
        Assert.All(weights, weight => Assert.InRange(weight, 0, 1));
        Assert.All(sets.All().Zip(weights).SelectMany(set => set.First, (set, item) => (item, set.Second)).GroupBy(end => end.item),
            item => Assert.InRange(item.Sum(end => end.Second), 0, cap));
    }

    private static double DenseGap(ItemSets sets, ReweightResult result)
    {
        var matrix = Matrix<double>.Build.Dense(sets.VertexCount, sets.VertexCount);
        foreach (var (set, weight) in sets.All().Zip(result.Edges.Weights.ToArray()))
        {
            foreach (var (a, b) in set.SelectMany(_ => set, (a, b) => (a, b)))
            {
                matrix[a, b] += 2 * weight * ((a == b ? 1 : 0) - 1.0 / set.Length);
            }
        }

        return matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order().ElementAt(1);
    }
}
