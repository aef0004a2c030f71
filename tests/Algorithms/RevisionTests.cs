using System.Security.Cryptography;
using System.Text;
using TopK.Algorithms.Trials;

namespace TopK.Tests.Algorithms;

public class RevisionTests
{
    /// <summary>If this fails, results have changed: raise <see cref="Trial.Revision"/> and add its hash. Never edit a released one.</summary>
    private static readonly Dictionary<int, string> Hashes = new()
    {
        [1] = "1E6B620C7A78DE60",
    };

    [Fact]
    public void Results_have_the_bits_of_their_revision()
    {
        string[] studies =
        [
            "{trials: 2, grid: {n: [24, 70], p: [0.1, 0.4], L: [1, 10, 70, 5000], k: 3, delta: [0, 0.4, 3], adversary: [none, two-cliques]}}",
            "{trials: 1, graphs: independent, reweight: {schedule: paper, epsilon: 0.4}, grid: {n: 40, p: 0.15, L: 9, k: 3, delta: 1, adversary: two-cliques}}",
            "{trials: 1, estimators: weighted-mle, reweight: {oracle: lp}, grid: {n: 40, p: 0.15, L: 9, k: 3, delta: 1, adversary: two-cliques}}",
            """
            {trials: 2, estimators: [weighted-mle, rank-centrality, weighted-rank-centrality, regularized-mle, borda],
             grid: {n: 30, p: 0.2, L: 9, k: 3, delta: 1, adversary: [clusters, non-uniform, hubs, band, bipartite, spectral], scores: [linear, three-level]}}
            """,
        ];

        var trials = string.Concat(studies.Select(study => InlineStudy.Of(study).TrialsCsv));

        Assert.DoesNotContain(",failed,", trials, StringComparison.Ordinal);
        var hash = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(trials)))[..16];
        Assert.Equal(Hashes[Trial.Revision], hash);
    }
}
