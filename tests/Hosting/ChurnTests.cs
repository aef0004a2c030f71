using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TopK.Cli.Commands;
using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Hosting;

/// <summary>
/// Workers are killed and replaced every 4 s under a running study, with mutual TLS, each in a network namespace that
/// reaches only the coordinators. CI runs the short form, and scripts/check-churn.sh the full ones.
/// </summary>
public sealed class ChurnTests : NetworkTest
{
    private const string Name = "churn";
    private const string TookBatch = "Took batch";

    private static readonly string[] Tls = ["--tls-cert", "secrets/tls.crt", "--tls-key", "secrets/tls.key", "--tls-ca", "secrets/ca.crt"];

    private readonly List<Child> coordinators = [];
    private readonly List<(string Host, Child Process)> workers = [];
    private readonly Dictionary<Child, int> loggedWhileForming = [];
    private readonly Dictionary<Child, DateTime> killedAt = [];
    private readonly List<Child> everyWorker = [];
    private readonly List<double> failovers = [];
    private readonly Random random = new(1);
    private string seeds;
    private string servers;
    private DateTime workSince;

    protected override string[] Client => [.. Network.Enter("hub"), .. Sandbox.Topk];

    /// <summary>This form times nothing, so it kills no worker before that has had work. A starved one fails the wait.</summary>
    [Fact]
    public Task The_short_form_holds()
    {
        RequireTime();
        return Churn(coordinatorCount: 1, workerCount: 4, replacements: 4, beforeKilling: worker => worker.Logged(TookBatch));
    }

    [Theory(Explicit = true)]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Twelve_workers_hold_for_five_minutes(int coordinatorCount)
    {
        await Churn(coordinatorCount, workerCount: 12, replacements: 75, beforeKilling: _ => Task.CompletedTask);

        var waits = everyWorker.Select(SecondsToFirstBatch).OfType<double>().ToList();
        Report($"{waits.Count} of {everyWorker.Count} workers lived to be ready, and waited at most {waits.Max():F2} s for work");
        Assert.InRange(waits.Count, everyWorker.Count / 2, everyWorker.Count);
        Assert.All(waits, wait => Assert.InRange(wait, 0, 5));
        Assert.All(failovers, seconds => Assert.InRange(seconds, 0, 15));
    }

    private static void Report(FormattableString line) => TestContext.Current.TestOutputHelper.WriteLine(line.ToString(CultureInfo.InvariantCulture));

    private static string StudyOfSize(int trials) =>
        $"{{trials: {trials}, grid: {{n: [90, 110], p: 0.1, L: [4, 40], k: 4, delta: [0.2, 0.6], adversary: two-cliques}}, name: {Name}}}";

    private static List<JsonNode> Lines(Child node) => [.. node.Error.Split('\n')[..^1].Select(line => JsonNode.Parse(line))];

    private static DateTime? First(Child node, string text) =>
        ((DateTimeOffset?)Lines(node).Find(line => ((string)line["@m"]).Contains(text, StringComparison.Ordinal))?["@t"])?.UtcDateTime;

    /// <summary>A worker waits from when it has joined and there is work. One that never gets any waits until it is killed, or to the end.</summary>
    private double? SecondsToFirstBatch(Child worker)
    {
        if (First(worker, Joined) is not { } joined)
        {
            return null;
        }

        var ready = joined > workSince ? joined : workSince;
        var waitedUntil = First(worker, TookBatch) ?? killedAt.GetValueOrDefault(worker, DateTime.UtcNow);
        return Math.Max(0, (waitedUntil - ready).TotalSeconds);
    }

    private async Task Churn(int coordinatorCount, int workerCount, int replacements, Func<Child, Task> beforeKilling)
    {
        await StartCluster(coordinatorCount, workerCount);
        (await Topk("run", Sandbox.Write("s.yaml", StudyOfSize(1_000_000)), "--server", servers, "--detach")).Expect(0);
        workSince = DateTime.UtcNow;
        await Until(() => Done(Name) > 0, () => "the first results");

        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(4));
        var failover = Task.CompletedTask;
        for (var step = 1; step <= replacements; step++)
        {
            await timer.WaitForNextTickAsync(Cancellation);
            var halfDieAtOnce = step == replacements / 2;
            var victims = random.GetItems([.. Enumerable.Range(0, workerCount)], 1).Union(halfDieAtOnce ? Enumerable.Range(0, workerCount / 2) : []).ToList();
            await Task.WhenAll(victims.Select(index => beforeKilling(workers[index].Process)));
            victims.ForEach(Replace);
            if (coordinatorCount > 1 && step % 20 == 10)
            {
                await failover;
                failover = KillActiveCoordinator();
            }
        }

        await failover;
        await Task.WhenAll(workers.Select(worker => worker.Process.Logged(TookBatch)));
        AssertNoHealthyNodeLeft();
        AssertNoTrialWasEverBlamed();
        await AssertEqualToALocalRun();
        AssertNoTrialWasEverBlamed();
    }

    private async Task StartCluster(int coordinatorCount, int workerCount)
    {
        Network = await TestNetwork.Create();
        Database = await Postgres.Create(Network.Address("hub"), 5432, Network.Enter("hub"));
        SecretsCommand.Write(Sandbox.PathOf("secrets"));
        Sandbox.Environment["TOPK_TOKEN"] = Sandbox.Read("secrets/token");
        string Each(int port) => string.Join(',', Enumerable.Range(0, coordinatorCount).Select(index => $"{Network.Address("hub")}:{port + index}"));
        (seeds, servers) = (Each(2552), Each(8080));
        coordinators.AddRange(Enumerable.Range(0, coordinatorCount).Select(StartCoordinator));
        await Task.WhenAll(coordinators.Select(node => node.Logged(Joined)));
        coordinators.ForEach(node => loggedWhileForming[node] = node.Error.Length);
        while (workers.Count < workerCount)
        {
            var host = await Network.AddHost(isIsolated: true);
            workers.Add((host, StartWorker(host)));
        }

        await Task.WhenAll(workers.Select(worker => worker.Process.Logged(Joined)));
    }

    private Child StartCoordinator(int index) => Node(
        [.. Client, "coordinator", "--store", Database.Url, "--listen", seeds.Split(',')[index], "--http", servers.Split(',')[index], "--seeds", seeds, .. Tls]);

    private Child StartWorker(string host)
    {
        everyWorker.Add(Node([.. Network.Enter(host), .. Sandbox.Topk, "worker", "--seeds", seeds, "--threads", "1", "--log-level=debug", "--log-format=json", .. Tls]));
        return everyWorker[^1];
    }

    private void Replace(int index)
    {
        var (host, process) = workers[index];
        killedAt[process] = DateTime.UtcNow;
        process.Kill();
        workers[index] = (host, StartWorker(host));
    }

    private async Task KillActiveCoordinator()
    {
        var active = await Active(coordinators);
        var survivors = coordinators.Where((_, index) => index != active).ToList();
        int Takeovers() => survivors.Sum(node => node.Error.Split(TookOver).Length);
        var (clock, before) = (Stopwatch.StartNew(), Takeovers());
        coordinators[active].Kill();
        await Until(() => Takeovers() > before, () => "another coordinator to take over");
        var (tookOver, done) = (clock.Elapsed.TotalSeconds, Done(Name));
        await Until(() => Done(Name) > done, () => "results after the takeover");
        failovers.Add(clock.Elapsed.TotalSeconds);
        Report($"another coordinator took over after {tookOver:F1} s, and had stored results after {failovers[^1]:F1} s");
        AssertNoHealthyNodeLeft();
        coordinators[active] = StartCoordinator(active);
    }

    private void AssertNoHealthyNodeLeft()
    {
        var logs = string.Concat(coordinators.Select(node => node.Error[loggedWhileForming.GetValueOrDefault(node)..]));
        Assert.DoesNotContain("Rejoining", logs, StringComparison.Ordinal);
        Assert.Empty(Regex.Matches(logs, @"/(\d+) is gone").Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).Except(killedAt.Keys.Select(worker => worker.Id)));
        Assert.All(workers, worker => Assert.False(worker.Process.HasExited));
    }

    /// <summary>Reads every event, since a late result or another submission takes a trial out of the status's count.</summary>
    private void AssertNoTrialWasEverBlamed()
    {
        using var store = Store.At(Database.LocalUrl);
        using var journal = store.OpenJournal(Name);
        Assert.Empty(journal.ReadAll().Select(entry => entry.Parse().SetAside?.Cause).OfType<string>());
        Assert.Equal(0, StatusReport.Stored(journal.ReadLedger()).TrialsFailed);
    }

    /// <summary>The study is cut down to about what the cluster has done, and finished.</summary>
    private async Task AssertEqualToALocalRun()
    {
        var study = StudyOfSize((int)Done(Name) / 8);
        (await Topk("run", Sandbox.Write("s.yaml", study), "--server", servers)).Expect(0);
        (await Topk("export", Name, "--server", servers, "--out", "cluster.csv")).Expect(0);
        (await Sandbox.Start("run", "s.yaml").Finish(TimeSpan.FromMinutes(10))).Expect(0);
        await Sandbox.Succeed("export", Name, "--out", "local.csv");
        Report($"{Done(Name):N0} trials compared with a local run's");
        Assert.Equal(Sandbox.Read("local.csv"), Sandbox.Read("cluster.csv"));
    }
}
