namespace TopK.Tests.Release;

/// <summary>These need a release's executable: run scripts/check-mixed-releases.sh.</summary>
public sealed class MixedReleaseTests : ClusterTest
{
    private const string Plain = "{trials: 30, grid: {n: 12, p: 0.7, L: 5, k: 2, delta: 1}}";

    private readonly string seed = Ports.Loopback();
    private readonly string http = Ports.Loopback();

    private static string Release => Environment.GetEnvironmentVariable("TOPK_TEST_RELEASE");

    private static bool IsFirst => Release.Contains("b9bdcac", StringComparison.Ordinal);

    /// <summary>A study of the format after the release's.</summary>
    private static string Later => $"{{revision: {(IsFirst ? 1 : 2)}, trials: 30, grid: {{n: 12, p: 0.7, L: 5, k: 2, delta: 1, link: [logistic, probit]}}}}";

    private static string PlainAsReleased => "{revision: 1, " + Plain[1..];

    [Theory(Explicit = true)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_release_opens_a_store_until_it_holds_a_study_that_it_would_misread(bool onPostgres)
    {
        Database = onPostgres ? await Postgres.Create() : null;
        Sandbox.Environment["TOPK_STORE"] = Database?.Url ?? "topk.db";
        await Sandbox.Succeed("run", Sandbox.Write("s.yaml", PlainAsReleased));
        (await Released("run", Sandbox.Write("s.yaml", Plain.Replace("30", "40", StringComparison.Ordinal)))).Expect(0);
        Assert.Contains("40 of 40 trials already stored", (await Sandbox.Succeed("run", "s.yaml")).Error, StringComparison.Ordinal);

        await Sandbox.Succeed("run", Sandbox.Write("probit.yaml", Later));

        foreach (var command in new[] { "status", "report probit", "run s.yaml" })
        {
            Assert.Contains($"has format {(IsFirst ? 2 : 3)}", (await Released(command.Split(' '))).Expect(2).Error, StringComparison.Ordinal);
        }
    }

    [Fact(Explicit = true)]
    public async Task The_releases_worker_and_client_never_get_such_a_study()
    {
        Coordinator(seed, http);
        Node([Release, "worker", "--seeds", seed]);
        await Sandbox.Succeed("run", Sandbox.Write("probit.yaml", Later), "--server", http, "--detach");

        (await Released("run", Sandbox.Write("plain.yaml", Plain), "--server", http)).Expect(0);

        Assert.Equal(InlineStudy.Of(PlainAsReleased).SummaryCsv, Sandbox.Read("results/plain/summary.csv"));
        Assert.Equal(0, Done("probit"));
        Assert.Contains($"no connected worker has {(IsFirst ? "link=" : "revision=2")}", (await Topk("status", "--server", http)).Out, StringComparison.Ordinal);
        Worker(seed);
        await Sandbox.Succeed("run", "probit.yaml", "--server", http);
        Assert.Equal(InlineStudy.Of(Later).SummaryCsv, Sandbox.Read("results/probit/summary.csv"));
        Assert.Contains("newer release", (await Released("report", "probit", "--server", http)).Expect(1).Error, StringComparison.Ordinal);
    }

    [Fact(Explicit = true)]
    public async Task The_releases_coordinator_refuses_such_a_study_from_a_newer_nodes_API()
    {
        Database = await Postgres.Create();
        await Node([Release, "coordinator", "--store", Database.Url, "--listen", seed, "--http", Ports.Loopback()]).Logged(TookOver);
        await Coordinator(Ports.Loopback(), http, "--seeds", seed).Logged(Joined);

        var refused = await Topk("run", Sandbox.Write("probit.yaml", Later), "--server", http, "--detach");

        Assert.Matches("older release|needs a newer release", refused.Expect(2).Error);
        Worker(seed);
        await Sandbox.Succeed("run", Sandbox.Write("plain.yaml", PlainAsReleased), "--server", http);
    }

    private Task<Outcome> Released(params string[] arguments) => Sandbox.Launch([Release, .. arguments]).Finish();
}
