using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using TopK.Algorithms.Numerics;
using Binomial = TopK.Algorithms.Numerics.Binomial;

namespace TopK.Tests.Algorithms;

public class NumericsTests
{
    [Fact]
    public void Exp_and_log_agree_with_the_platform_to_a_few_last_bits()
    {
        var random = new Random(1);
        for (var i = 0; i < 100_000; i++)
        {
            var x = (random.NextDouble() - 0.5) * (i % 2 == 0 ? 1400 : 2);
            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 5e-16);
            Assert.Equal(1, PortableMath.Log(Math.Exp(x)) / Math.Log(Math.Exp(x)), 7e-16);
        }

        Assert.Equal([0, double.PositiveInfinity, 1], new[] { -800, 800, 0.0 }.Select(PortableMath.Exp));
        Assert.Equal(-1e-12 - 5e-25, PortableMath.LogOnePlus(-1e-12), 1e-27);
    }

    [Fact]
    public void The_log_of_a_vector_has_the_bits_of_the_log_of_each_number()
    {
        var random = new Random(1);
        double[] edges = [1, 0.5, Math.Sqrt(2), Math.BitIncrement(Math.Sqrt(2)), Math.BitDecrement(1), Math.ScaleB(1, -53)];
        foreach (var x in edges.Concat(Enumerable.Range(0, 200_000).Select(_ => Math.ScaleB(1 + random.NextDouble(), random.Next(-60, 3)))))
        {
            Assert.Equal(PortableMath.Log(x), PortableMath.Log(Vector256.Create(x))[2]);
        }
    }

    [Fact]
    public void The_generator_gives_the_first_outputs_of_xoshiro256_plus_plus()
    {
        var random = new RandomStream(1, 2, 3, 4);
        Assert.Equal([41943041UL, 58720359UL, 3588806011781223UL, 3591011842654386UL], Enumerable.Range(0, 4).Select(_ => random.NextBits()));
    }

    [Fact]
    public void A_stream_follows_values_and_not_their_spelling()
    {
        Assert.Equal(StreamKey.Of(1).With(0.5m), StreamKey.Of(1).With(0.500m));
        Assert.NotEqual(StreamKey.Of(1).With(2).With(3), StreamKey.Of(1).With(3).With(2));
    }

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(10, 0.5)]
    [InlineData(10, 0.574)]
    [InlineData(64, 0.9)]
    [InlineData(65, 0.1)]
    [InlineData(65, 0.16)]
    [InlineData(186, 0.525)]
    [InlineData(5000, 0.9995)]
    [InlineData(100_000, 0.37)]
    [InlineData(1_000_000_000, 3e-9)]
    [InlineData(1_000_000_000, 2e-7)]
    public void Binomial_draws_pass_a_chi_squared_test(int trials, double p)
    {
        const int Draws = 400_000;
        var (sampler, random) = (new Binomial(trials, p), Stream(trials));
        var counts = Enumerable.Range(0, Draws).CountBy(_ => sampler.Draw(random)).ToDictionary();
        var reach = (int)(6 * Math.Sqrt(trials * p * (1 - p))) + 2;
        var bins = Enumerable.Range((int)(trials * p) - reach, 2 * reach)
            .Select(k => (Seen: counts.GetValueOrDefault(k), Expected: Draws * MathNet.Numerics.Distributions.Binomial.PMF(p, trials, k)))
            .Where(bin => bin.Expected > 10)
            .ToList();

        var statistic = bins.Sum(bin => Math.Pow(bin.Seen - bin.Expected, 2) / bin.Expected);

        Assert.InRange(ChiSquared.CDF(bins.Count - 1, statistic), 0, 0.9995);
        Assert.Equal(bins.Sum(bin => bin.Expected), bins.Sum(bin => bin.Seen), 60.0);
    }

    [Fact]
    public void A_billion_comparisons_have_the_right_mean_and_spread()
    {
        var (sampler, random) = (new Binomial(1_000_000_000, 0.6), Stream(1));
        var standardised = Enumerable.Range(0, 200_000).Select(_ => (sampler.Draw(random) - 6e8) / Math.Sqrt(2.4e8)).ToList();
        Assert.Equal(0, standardised.Mean(), 0.01);
        Assert.Equal(1, standardised.Variance(), 0.013);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1000)]
    public void Certain_outcomes_are_certain(int trials) =>
        Assert.Equal((0, trials), (new Binomial(trials, 0).Draw(Stream(1)), new Binomial(trials, 1).Draw(Stream(1))));
}
