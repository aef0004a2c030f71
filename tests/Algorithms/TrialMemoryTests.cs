using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class TrialMemoryTests
{
    /// <summary>The smaller size runs out in the middle of a trial.</summary>
    [Theory]
    [InlineData(3000)]
    [InlineData(100_000)]
    public void A_trial_has_the_same_bits_whatever_its_memory_held_before(int size)
    {
        var memory = new TrialMemory(size);
        string[] estimators = ["mle-er", "weighted-mle", "rank-centrality", "regularized-mle", "borda", "mle-theory"];
        for (var seed = 0; seed < 20; seed++)
        {
            memory.Reuse();
            memory.Doubles(size - 64).Span.Fill(double.NaN);
            memory.Ints(size - 64).Span.Fill(1);
            memory.Longs(size / 4 - 64).Span.Fill(-1);
            memory.Reuse();
            var model = new GraphModel(StreamKey.Of(seed), 12 + 3 * seed, seed % 3 == 0 ? 0.05m : 0.2m, seed % 2 == 0 ? "two-cliques" : "hubs", new());
            var outcomes = new OutcomeModel(model, new(1 + 10 * seed, 0.5m, 3, "two-level"));
            List<double[]> Scores(Compute compute)
            {
                var trial = new Trial(new(model, 0, compute), outcomes, compute);
                return [.. estimators.Select(name => trial.Run(Catalog.Estimators.Create(name)).Estimate.Scores)];
            }

            Assert.Equal(Scores(Compute.Serial), Scores(new() { Memory = memory }));
        }
    }
}
