using System.Runtime.InteropServices;
using TopK.Algorithms.Numerics;

namespace TopK.Tests.Algorithms;

/// <summary>The vector samplers must make the very draws of <see cref="Binomial"/>, one at a time.</summary>
public class BinomialLaneTests
{
    [Fact]
    public void Series_of_few_trials_keep_their_draws_in_any_company()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var length = random.Next(400);
            var lanes = Enumerable.Range(0, 1 + seed % 4).Select(lane => new BinomialSeries(Chances(random, length), random.Next(1, 65), Stream(4 * seed + lane))).ToArray();
            var expected = lanes.Select((series, lane) => OneByOne(series, Stream(4 * seed + lane))).ToList();

            var alone = new BinomialSeries(lanes[0].Chances.ToArray(), lanes[0].Trials, Stream(4 * seed));

            BitwiseBinomials.Draw(lanes);
            BitwiseBinomials.DrawAlone(alone);

            Assert.Equal(expected[0], alone.Chances.ToArray());
            Assert.Equal(expected, lanes.Select(series => series.Chances.ToArray()));
        }
    }

    /// <summary>One wrong verdict shifts the stream, and so changes every later draw. TOPK_FUZZ_INPUTS asks for more series.</summary>
    [Fact]
    public void Series_of_many_trials_keep_their_draws()
    {
        for (var seed = 0; seed < (Fuzzer.Inputs ?? 2000); seed++)
        {
            var random = new Random(seed);
            var trials = (int)Math.Min(1e9, 65 * Math.Pow(10, 7.5 * Math.Pow(random.NextDouble(), 3)));
            var chances = seed % 2 == 0 ? Chances(random, random.Next(5000)) : [.. Enumerable.Range(0, 5000).Select(_ => (10 + 20 * random.NextDouble()) / trials)];
            chances = seed % 3 == 0 ? [.. chances.Take(100).SelectMany(chance => Enumerable.Repeat(chance, random.Next(2) == 0 ? random.Next(15) : random.Next(400)))] : chances;
            var series = new BinomialSeries(chances, trials, Stream(seed));
            var expected = OneByOne(series, Stream(seed));

            RejectionBinomials.Draw(series);

            Assert.True(MemoryMarshal.AsBytes<double>(expected).SequenceEqual(MemoryMarshal.AsBytes<double>(chances)), $"Seed {seed}, {trials} trials.");
        }
    }

    private static double[] OneByOne(BinomialSeries series, RandomStream random) =>
        Array.ConvertAll(series.Chances.ToArray(), chance => (double)new Binomial(series.Trials, chance).Draw(random) / series.Trials);

    private static double[] Chances(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(10) switch
    {
        0 => random.Next(9) / 8.0,
        1 => Math.Pow(10, -25 * random.NextDouble()),
        2 => 1 - Math.Pow(10, -10 * random.NextDouble()),
        _ => random.NextDouble(),
    })];
}
