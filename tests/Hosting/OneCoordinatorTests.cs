namespace TopK.Tests.Hosting;

public sealed class WorkerFaultTests : ClusterTest
{
    [Fact]
    public async Task Workers_may_die_freeze_and_leave()
    {
        RequireTime();
        Database = await Postgres.Create();
        string seed = Ports.Loopback(), http = Ports.Loopback();
        List<Child> workers = [Worker(seed), Worker(seed)];
        var coordinator = Coordinator(seed, http);
        Task AllJoined() => Task.WhenAll(workers.Select(worker => coordinator.Logged($"/{worker.Id} joined")));

        await AllJoined();
        await Survive("one-killed", http, resumed =>
        {
            workers[0].Kill();
            workers[0] = Worker(seed);
            return resumed();
        });

        await AllJoined();
        await Survive("all-killed", http, resumed =>
        {
            workers.ForEach(worker => worker.Kill());
            workers = [Worker(seed), Worker(seed)];
            return resumed();
        });

        await AllJoined();
        await Survive("frozen", http, async _ =>
        {
            await workers[0].Signal("STOP");
            await coordinator.Logged($"/{workers[0].Id} is gone");
            await workers[0].Signal("CONT");
        });

        await Until(() => coordinator.Error.Split($"/{workers[0].Id} joined").Length > 2, () => "the thawed worker to rejoin");
        await Survive("terminated", http, async _ =>
        {
            await workers[1].Signal("TERM");
            (await workers[1].Finish()).Expect(0);
        });
        await coordinator.Logged($"/{workers[1].Id} is gone: it left");
        Assert.DoesNotMatch("is now gated|Disassociated", coordinator.Error);
    }
}

public sealed class CoordinatorFaultTests : ClusterTest
{
    [Fact]
    public async Task The_only_coordinator_and_the_database_may_die()
    {
        RequireTime();
        Database = await Postgres.Create();
        string seed = Ports.Loopback(), http = Ports.Loopback();
        var coordinator = Coordinator(seed, http);
        Worker(seed);

        await Survive("coordinator-killed", http, resumed =>
        {
            coordinator.Kill();
            coordinator = Coordinator(seed, http);
            return resumed();
        });

        await Survive("database-stopped", http, async resumed =>
        {
            await Database.Stop();
            var outage = Task.Delay(TimeSpan.FromSeconds(20), Cancellation);
            await coordinator.Logged("cannot be reached");
            Assert.Contains("The database postgres://127.0.0.1", (await Topk("status", "--server", http)).Expect(1).Error, StringComparison.Ordinal);
            await outage;
            await Database.Start();
            await resumed();
        });
        Assert.False(coordinator.HasExited);
    }
}
