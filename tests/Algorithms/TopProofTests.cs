using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

/// <summary>Shares that equal their chances make the true scores both the MLE and the walk's answer, so a near tie can be set at will.</summary>
public class TopProofTests
{
    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 1e-6)]
    [InlineData(true, 0)]
    public void On_near_ties_a_proof_that_stands_has_the_top_of_the_whole_fit(bool isWalk, double ridge)
    {
        var (early, refused) = (0, 0);
        for (var seed = 0; seed < 1500; seed++)
        {
            var (data, _, k) = NearTie(seed, lead: seed % 12 == 0 ? 0 : Math.Pow(10, -(seed % 12)));
            var (plan, solver) = (new FitPlan(isWalk, ridge), new NewtonSolver(data.Weighted));
            var proof = new TopProof(data.Weighted, SpanningTree.Of(data.Weighted), k);

            var (whole, brief) = (plan.Run(data, solver, Compute.Serial).Scores, (plan with { Proof = proof }).Run(data, solver, Compute.Serial).Scores);

            if (proof.Stands && !whole.SequenceEqual(brief))
            {
                early++;
                Assert.Equal(Top(whole, k), Top(brief, k));
                Assert.True(TopSelection.Boundary(whole, k) is var (last, next) && last - next > Ties.UsualWidth, $"Seed {seed} is a tie.");
            }

            refused += proof.Stands ? 0 : 1;
        }

        Assert.InRange(Math.Min(early, refused), 100, 1500);
    }

    /// <summary>The errors are smooth along the graph's ring, where they leave the least imbalance.</summary>
    [Fact]
    public void Scores_with_a_wrong_top_are_never_proved()
    {
        var (wrong, proved) = (0, 0);
        for (var seed = 0; seed < 4000; seed++)
        {
            var random = new Random(seed);
            var lead = Math.Pow(10, -4 * random.NextDouble());
            var (data, truth, k) = NearTie(seed, lead);
            var (size, phase) = (lead * Math.Pow(10, 4 * random.NextDouble() - 3), 7 * random.NextDouble());
            double[] scores = [.. truth.Select((score, item) => score + size * Math.Sin(phase + 2 * Math.PI * item / truth.Length))];
            var (mass, gradient, inflow) = (Array.ConvertAll(scores, Math.Exp), new double[scores.Length], new double[scores.Length]);
            for (var edge = 0; edge < data.Weighted.Graph.EdgeCount; edge++)
            {
                var ((a, b), weight, share) = (data.Weighted.Graph.Edge(edge), data.Weighted.Weights[edge], data.Shares[edge]);
                var (surplus, flow) = (weight * (mass[a] / (mass[a] + mass[b]) - share), weight * (share * mass[b] - (1 - share) * mass[a]));
                (gradient[a], gradient[b], inflow[a], inflow[b]) = (gradient[a] + surplus, gradient[b] - surplus, inflow[a] + flow, inflow[b] - flow);
            }

            var proof = new TopProof(data.Weighted, SpanningTree.Of(data.Weighted), k);
            var isProved = Math.Min(proof.Excess(scores, gradient, double.MaxValue), proof.ExcessOfWalk(mass, inflow, double.MaxValue)) <= 1;

            var isWrong = !Top(scores, k).SequenceEqual(Top(truth, k));
            Assert.False(isWrong && isProved, $"Seed {seed}.");
            (wrong, proved) = (wrong + (isWrong ? 1 : 0), proved + (isProved ? 1 : 0));
        }

        Assert.InRange(Math.Min(wrong, proved), 200, 4000);
    }

    [Fact]
    public void The_boundary_is_that_of_a_full_sort()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            double[] scores = [.. Enumerable.Range(0, random.Next(2, 600)).Select(_ => (double)random.Next(-20, 2 * seed))];
            var (k, sorted) = (random.Next(1, scores.Length), scores.OrderDescending().ToList());

            Assert.Equal((sorted[k - 1], sorted[k]), TopSelection.Boundary(scores, k));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_study_of_the_top_alone_has_the_hits_of_one_with_errors(int revision)
    {
        List<string> Hits(string metrics) => [.. InlineStudy.Of($$"""
            {revision: {{revision}}, trials: 4, metrics: {{metrics}}, estimators: [mle-er, mle, weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle],
             grid: {n: 31, p: [0.1, 0.3, 1], L: [1, 2, 30, 100000], k: [1, 4], delta: [0, 0.3], adversary: [none, hubs], scores: [two-level, {kind: linear, kappa: 1000} ]} }
            """).Stored.Trials().Select(row => $"{row.Series.Key} {row.Replicate} {row.Status} {row.Accuracy}")];

        Assert.Equal(Hits("[exact, linf]"), Hits("[exact]"));
    }

    private static int[] Top(double[] scores, int k) => [.. Enumerable.Range(0, scores.Length).OrderByDescending(item => scores[item]).Take(k).Order()];

    /// <summary>A ring with some chords, whose weights span up to four orders.</summary>
    private static (Comparisons Data, double[] Truth, int K) NearTie(int seed, double lead)
    {
        var random = new Random(seed);
        var (n, density, orders, range) = (random.Next(3, 40), Math.Pow(random.NextDouble(), 3), random.Next(3) * random.Next(3), random.Next(1, 7));
        var k = random.Next(1, n);
        double[] truth = [.. Enumerable.Range(0, n).Select(item => item == k ? 0 : item == k - 1 ? lead : (item < k ? 1 : -1) * (lead + range * random.NextDouble()) / 2)];
        random.Shuffle(truth);
        var pairs = (from a in Enumerable.Range(0, n) from b in Enumerable.Range(0, a) where a - b is 1 || a - b == n - 1 || random.NextDouble() < density select (a, b)).ToList();
        var weighted = new WeightedGraph(new(n, pairs), [.. pairs.Select(_ => Math.Pow(10, -orders * random.NextDouble()))]);
        return (new(weighted, pairs.Select(pair => 1 / (1 + Math.Exp(truth[pair.b] - truth[pair.a]))).ToArray()), truth, k);
    }
}
