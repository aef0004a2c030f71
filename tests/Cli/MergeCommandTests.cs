using Microsoft.Data.Sqlite;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Cli;

public sealed class MergeCommandTests : ClusterTest
{
    private static readonly string Endless = Study.Replace("trials: 90", "trials: 1000000", StringComparison.Ordinal);

    [Fact]
    public async Task Two_halves_one_from_PostgreSQL_merge_into_a_store_that_has_nothing_to_compute()
    {
        Database = await Postgres.Create();
        await Sandbox.Succeed("run", Sandbox.Write("mine.yaml", Half("90")), "--store", "mine.db");
        await Sandbox.Succeed("run", Sandbox.Write("theirs.yaml", Half("110")), "--store", Database.Url);
        var sourceBytes = File.ReadAllBytes(Sandbox.PathOf("mine.db"));

        var merge = await Sandbox.Succeed("merge", "mine.db", Database.Url, "--as", "whole");
        var targetBytes = File.ReadAllBytes(Sandbox.PathOf("topk.db"));
        var again = await Sandbox.Succeed("merge", "mine.db", Database.Url, "--as", "whole");

        Assert.Contains("whole: added 4,320 fits.", merge.Error, StringComparison.Ordinal);
        Assert.Contains("whole: nothing to add.", again.Error, StringComparison.Ordinal);
        Assert.Equal(sourceBytes, File.ReadAllBytes(Sandbox.PathOf("mine.db")));
        Assert.Equal(targetBytes, File.ReadAllBytes(Sandbox.PathOf("topk.db")));

        var run = await Sandbox.Succeed("run", Sandbox.Write("whole.yaml", Study), "--out", "merged");
        await Sandbox.Succeed("run", "whole.yaml", "--store", "fresh.db", "--out", "fresh");
        Assert.Contains("Computed 0 trials", run.Error, StringComparison.Ordinal);
        Assert.All(
            Directory.GetFiles(Sandbox.PathOf("fresh")).Where(path => Path.GetFileName(path) != "manifest.json"),
            path => Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(Sandbox.PathOf($"merged/{Path.GetFileName(path)}"))));

        await Sandbox.Succeed("merge", "topk.db", "--store", Database.Url);
        await Sandbox.Succeed("export", "whole", "--store", Database.Url, "--out", "back.csv");
        Assert.Equal(InlineStudy.Of(Study).TrialsCsv, Sandbox.Read("back.csv"));
    }

    [Theory]
    [InlineData("--server")]
    [InlineData("--join")]
    public async Task A_study_that_is_running_gives_and_takes_results(string flag)
    {
        RequireTime();
        var target = await StartEndless(flag);
        await Until(() => Done("s") > 0, () => "results");
        InlineStudy.Of($"{{name: s, {Study[1..]}").SaveTo(Sandbox.PathOf("laptop.db"));
        InlineStudy.Of($"{{name: s, {Half("70")[1..]}").SaveTo(Sandbox.PathOf("other.db"));

        await Sandbox.Succeed("merge", "laptop.db", "other.db", flag, target);
        await Sandbox.Succeed("merge", flag == "--server" ? $"http://{target}" : "topk.db", "--store", "copy.db");
        var merged = Done("s");
        await Until(() => Done("s") > merged, () => "the study to go on");

        var all = Study.Replace("[90, 110]", "[70, 90, 110]", StringComparison.Ordinal);
        Assert.Contains("Computed 0 trials", (await Sandbox.Succeed("run", Sandbox.Write("s.yaml", all), "--store", "copy.db")).Error, StringComparison.Ordinal);
        await Sandbox.Succeed("export", "s", "--store", "copy.db", "--out", "s.csv");
        Assert.Equal(InlineStudy.Of(all).TrialsCsv, Sandbox.Read("s.csv"));
    }

    [Fact]
    public async Task A_merge_that_is_killed_is_finished_by_the_next()
    {
        RequireTime();
        const string Many = "{name: s, trials: 3000, estimators: mle, grid: {n: 10, p: 1, L: 1, k: 1, delta: 1}}";
        var source = new InlineStudy(batch => Synthetic.Result(batch, (_, _, replicate) => replicate % 3 == 0, secondsPerFit: 1)).Run(Many);
        source.SaveTo(Sandbox.PathOf("source.db"));
        var merge = Sandbox.Start("merge", "source.db");
        await Until(() => Done("s") > 0, () => $"the first results:\n{merge.Error}");
        merge.Kill();

        await Sandbox.Succeed("merge", "source.db");

        await Sandbox.Succeed("export", "s", "--out", "s.csv");
        Assert.Equal(source.TrialsCsv, Sandbox.Read("s.csv"));
        Assert.Equal(source.Events.Count, Rows("topk.db"));
    }

    [Fact]
    public async Task It_runs_no_code_and_a_coordinator_takes_code_only_with_its_token()
    {
        RequireTime();
        Python.OfferTo(Sandbox);
        Sandbox.Write("mine.py", Estimator(Sandbox.PathOf("ran")));
        await Sandbox.Succeed("run", Sandbox.Write("s.yaml", "{code: mine.py, trials: 4, estimators: wins, grid: {n: 10, p: 1, L: 1, k: 1, delta: 1}}"));
        File.Delete(Sandbox.PathOf("ran"));
        string seed = Ports.Loopback(), http = Ports.Loopback();
        await Node([.. Sandbox.Topk, "coordinator", "--store", "cluster.db", "--listen", seed, "--http", http]).Logged(TookOver);

        await Sandbox.Succeed("merge", "topk.db", "--store", "copy.db");
        var refusal = (await Sandbox.Run("merge", "topk.db", "--server", http)).Expect(2);

        Assert.False(File.Exists(Sandbox.PathOf("ran")));
        Assert.Contains("A study with code needs a token", refusal.Error, StringComparison.Ordinal);
        Assert.Equal(4, Sandbox.TrialsDone("s", Sandbox.PathOf("copy.db")));
    }

    [Fact]
    public async Task Damage_in_a_source_is_named_and_a_copy_makes_up_for_damage_in_the_target()
    {
        var study = InlineStudy.Of($"{{name: s, {Half("20")[1..]}");
        study.SaveTo(Sandbox.PathOf("damaged.db"));
        study.SaveTo(Sandbox.PathOf("backup.db"));
        using (var connection = Open("damaged.db"))
        {
            connection.Execute("DELETE FROM topk_journal WHERE sequence_number = 3");
        }

        var partly = (await Sandbox.Run("merge", "damaged.db")).Expect(1);
        await Sandbox.Succeed("merge", "backup.db", "--store", "damaged.db");

        Assert.Matches("'s' of 'damaged.db' has damage, and only its sound records were merged. Record 3 ", partly.Error);
        Assert.InRange(Sandbox.TrialsDone("s"), 1, 719);
        Assert.Equal(720, Sandbox.TrialsDone("s", Sandbox.PathOf("damaged.db")));
    }

    [Fact]
    public async Task A_study_that_is_refused_is_left_as_it_is_and_the_others_are_merged()
    {
        const string Rest = "trials: 3, grid: {n: 10, p: 1, L: 1, k: 1, delta: 1}}";
        InlineStudy.Of($"{{name: a, seed: 1, {Rest}").SaveTo(Sandbox.PathOf("topk.db"));
        InlineStudy.Of($"{{name: a, seed: 2, {Rest}").SaveTo(Sandbox.PathOf("source.db"));
        InlineStudy.Of($"{{name: b, {Rest}").SaveTo(Sandbox.PathOf("source.db"));
        async Task<string> Refused(params string[] arguments) => (await Sandbox.Run(["merge", .. arguments])).Expect(2).Error;

        Assert.Contains("has several: 'a', 'b'. Pick one with --study", await Refused("source.db", "--as", "c"), StringComparison.Ordinal);
        Assert.Contains("There is no study named 'c'", await Refused("source.db", "--study", "c"), StringComparison.Ordinal);
        Assert.Contains("There is no store at", await Refused("nowhere.db"), StringComparison.Ordinal);
        Assert.Matches("Nothing was merged into 'a'.*\n  seed: 1 in 'a' of 'topk.db', 2 in 'a' of 'source.db'", await Refused("source.db"));
        Assert.Equal(3, Sandbox.TrialsDone("b"));
    }

    private static string Half(string n) => Study.Replace("[90, 110]", n, StringComparison.Ordinal);

    private static string Estimator(string trace) => $"""
        import topk

        open(r"{trace}", "w").close()

        @topk.estimator
        def wins(data):
            return list(range(data.n))
        """;

    private async Task<string> StartEndless(string flag)
    {
        Sandbox.Write("s.yaml", Endless);
        if (flag == "--join")
        {
            await Node([.. Sandbox.Topk, "run", "s.yaml", "--threads", "1", "--share", "shared", "--listen", "127.0.0.1:0"]).Logged("Add workers with");
            return "shared";
        }

        string seed = Ports.Loopback(), http = Ports.Loopback();
        Coordinator(seed, http);
        Worker(seed);
        await Sandbox.Succeed("run", "s.yaml", "--server", http, "--detach");
        return http;
    }

    private long Rows(string store)
    {
        using var connection = Open(store);
        return connection.Query("SELECT COUNT(*) FROM topk_journal", row => row.GetInt64(0)).Single();
    }

    private SqliteConnection Open(string store)
    {
        var connection = new SqliteConnection($"Data Source={Sandbox.PathOf(store)};Pooling=False");
        connection.Open();
        return connection;
    }
}
