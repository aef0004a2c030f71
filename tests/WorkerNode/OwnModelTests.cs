using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace TopK.Tests.WorkerNode;

public sealed class OwnModelTests : ClusterTest
{
    private const string Grid = "grid: {n: 30, p: 0.3, L: 1e8, k: 3, delta: [0.00002, 0.0001], adversary: [none, hubs]}";

    private const string PythonCheats = """

        @estimator
        def by_number(data):
            return -np.arange(data.n)

        @estimator(graph="original")
        def by_side(data):
            return np.bincount(data.a, minlength=data.n) / np.maximum(1, np.bincount(np.r_[data.a, data.b], minlength=data.n))

        @estimator
        def by_position(data):
            place = np.arange(len(data.a))
            return -(np.bincount(data.a, place, data.n) + np.bincount(data.b, place, data.n)) / np.maximum(1, np.bincount(np.r_[data.a, data.b], minlength=data.n))
        """;

    [Theory]
    [InlineData("python", "models.py")]
    [InlineData("csharp", "Models.cs")]
    public async Task Borda_of_ones_own_agrees_with_the_built_in_one_trial_by_trial(string language, string file)
    {
        await Init(language);

        var trials = (await Export($"{{code: {file}, trials: 40, estimators: [borda, win-rate], {Grid}}}")).Chunk(2).ToList();

        Assert.Equal(160, trials.Count);
        Assert.All(trials, pair => Assert.Equal(("win-rate", pair[0]["accuracy"]), (pair[1]["estimator"], pair[1]["accuracy"])));
        Assert.InRange(trials.DistinctBy(pair => pair[0]["accuracy"]).Count(), 3, 4);
    }

    [Fact]
    public async Task The_order_of_the_input_gives_nothing_away()
    {
        await Init("python");
        File.AppendAllText(Sandbox.PathOf("models.py"), PythonCheats);

        var trials = await Export("{code: models.py, trials: 1000, estimators: [by-number, by_side, by-position], grid: {n: 20, p: 0.5, L: 9, k: 4, delta: 3}}");

        Assert.All(trials.GroupBy(row => row["estimator"]), own => Assert.Equal(0.2, own.Average(row => row.Number("accuracy")), 0.025));
    }

    [Fact]
    public async Task Threads_a_kill_and_a_cluster_without_the_files_change_no_byte()
    {
        RequireTime();
        await Init("python");
        Sandbox.Write("Fast.cs", "class Coin(bool heads = true) : ICustomEstimator { public double[] Estimate(ComparisonData d) => [.. new int[d.N].Select(_ => heads ? d.Random.NextDouble() : 0)]; }");
        Sandbox.Write("votes.csv", "winner,loser\na,b\nb,c\nc,d\nd,a\na,c\na,b\nb,d\ne,a\n");
        static string Text(string trials) => $$"""
            {name: s, code: [models.py, Fast.cs], trials: {{trials}}, estimators: [weighted-mle, {kind: win-rate, prior: [0, 0.5]}, {kind: coin, heads: [true, false]}], grid: [
              {n: 20, p: 0.3, L: 5, k: 3, delta: [0.3, 1], adversary: {kind: star, size: [1, 3]}, scores: ramp}, {graph: {file: votes.csv}, scores: fitted, L: 3, k: 1}]}
            """;
        var expected = await ExportText(Text("60"), "--threads", "1", "--store", "one.db");
        Assert.Contains("star:size=1,ramp,random,win-rate:prior=0.5,59,ok", expected, StringComparison.Ordinal);

        var killed = Sandbox.Start("run", Sandbox.Write("s.yaml", Text("1e6")), "--threads", "2");
        await Until(() => Done("s") > 0, () => killed.Error);
        var children = ChildrenOf(killed);
        killed.Kill();
        await Until(() => !children.Exists(IsRunning), () => "the interpreters to end");
        Assert.Equal(expected, await ExportText(Text("60"), "--threads", "2"));

        using var elsewhere = new Sandbox();
        Python.OfferTo(elsewhere);
        string seed = Ports.Loopback(), http = Ports.Loopback();
        elsewhere.Environment["TOPK_TOKEN"] = Sandbox.Environment["TOPK_TOKEN"] = "secret";
        elsewhere.Start("coordinator", "--listen", seed, "--http", http);
        elsewhere.Start("worker", "--seeds", seed);
        await Sandbox.Succeed("run", "s.yaml", "--server", http, "--detach");
        await StatusSays(http, "no connected worker may run its code");
        elsewhere.Launch([.. Sandbox.Topk, "worker", "--seeds", seed, "--allow-code"], [new("TOPK_PYTHON", "/no/such/python")]);
        await StatusSays(http, "'/no/such/python' cannot be found");
        elsewhere.Start("worker", "--seeds", seed, "--allow-code");
        Assert.Equal(expected, await ExportText(Text("60"), "--server", http));

        Assert.Contains("only with --allow-code", (await elsewhere.Run("replay", "s", "--sample", "5")).Expect(2).Error, StringComparison.Ordinal);
        Assert.StartsWith("20 of 20", (await elsewhere.Succeed("replay", "s", "--sample", "20", "--allow-code")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_edit_computes_that_files_models_again_and_line_ends_are_no_edit()
    {
        await Init("python");
        var (source, study) = (Sandbox.Read("models.py"), $"{{name: s, code: models.py, trials: 10, grid: [{{n: 9, p: 1, L: 99, k: 2, delta: 3, estimators: win-rate}}, {{n: 8, p: 1, L: 9, k: 2, delta: 3}}]}}");
        async Task<string> Run(string code)
        {
            Sandbox.Write("models.py", code);
            return (await Sandbox.Succeed("run", Sandbox.Write("s.yaml", study))).Error;
        }

        string Accuracy() => Row.Read(Sandbox.PathOf("results/s/summary.csv"))[^1]["accuracy"];
        await Run(source);
        Assert.Contains("20 of 20 trials already stored", await Run("\uFEFF" + source.ReplaceLineEndings("\r\n")), StringComparison.Ordinal);
        var manifest = JsonNode.Parse(Sandbox.Read("results/s/manifest.json"));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source))), (string)manifest["inputs"][0]["sha256"]);
        Assert.All(["python", "numpy"], runtime => Assert.Matches(@"^\d+\.\d+", (string)manifest[runtime][0]));
        Assert.Equal("1", Accuracy());

        Assert.Contains("30 of 40 fits already stored", await Run(source.Replace("return np.divide", "return -np.divide", StringComparison.Ordinal)), StringComparison.Ordinal);
        Assert.Equal("0", Accuracy());
    }

    [Fact]
    public async Task Only_those_who_chose_to_run_the_code_and_it_gets_no_secret()
    {
        Python.OfferTo(Sandbox);
        Sandbox.Write("m.py", $"""
            import os, numpy as np, topk
            open(r'{Sandbox.PathOf("ran")}', 'w').write(repr(os.environ))
            @topk.adversary
            def nothing(graph, rng): return [], []
            """);
        Sandbox.Write("s.yaml", "{code: m.py, trials: 2, grid: {n: 9, p: 1, L: 1, k: 1, delta: 1, adversary: nothing}}");
        await Sandbox.Launch([.. Sandbox.Topk, "run", "s.yaml"], [new("TOPK_TOKEN", "s3cr3t"), new("PGPASSWORD", "s3cr3t")]).Finish();
        Assert.DoesNotContain("s3cr3t", Sandbox.Read("ran"), StringComparison.Ordinal);
        Assert.Contains("'OPENBLAS_NUM_THREADS': '1'", Sandbox.Read("ran"), StringComparison.Ordinal);
        var http = Ports.Loopback();
        await Coordinator(Ports.Loopback(), http).Logged(TookOver);
        Assert.Contains("needs a token", (await Topk("run", "s.yaml", "--server", http)).Expect(2).Error, StringComparison.Ordinal);
        File.Delete(Sandbox.PathOf("ran"));

        await Task.WhenAll(Sandbox.Succeed("status"), Sandbox.Succeed("report", "s"), Sandbox.Succeed("export", "s", "--out", "s.csv"));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await client.GetStringAsync($"http://{http}/api/download?name=s&file=report.html", Cancellation);
        using var posted = await client.PostAsync($"http://{http}/api/studies", new StringContent(Sandbox.Read("s.yaml")), Cancellation);

        Assert.Equal((HttpStatusCode.BadRequest, false), (posted.StatusCode, File.Exists(Sandbox.PathOf("ran"))));
    }

    [Fact]
    public async Task The_manuals_page_runs_as_written()
    {
        Python.OfferTo(Sandbox);
        var page = ManualPage.At("docs/own-models.md");
        foreach (var (name, (code, study)) in ((string[])["idea", "measured", "heats"]).Zip(page.Blocks("python").Zip(page.Blocks("yaml"))))
        {
            Sandbox.Write($"{name}.py", code);
            Sandbox.Write($"{name}.yaml", study);
        }

        foreach (var command in page.Blocks("sh").SelectMany(block => block.TrimEnd().Split('\n')))
        {
            await Sandbox.Succeed(command.Split(' ')[1..]);
        }

        var last = Row.Read(Sandbox.PathOf("results/idea/summary.csv"))[^2..];
        Assert.Equal(["mle", "least-squares"], last.Select(row => row["estimator"]));
        Assert.All(last, row => Assert.InRange(row.Number("accuracy"), 0.95, 1));
    }

    private static List<string> ChildrenOf(Child process) => !OperatingSystem.IsLinux() ? [] :
        [.. Directory.GetDirectories("/proc").Where(folder => char.IsDigit(folder[^1]) && Stat(folder)?.Split(' ')[1] == Decimals.Text(process.Id))];

    private static bool IsRunning(string folder) => Stat(folder) is { } stat && stat[0] != 'Z';

    private static string? Stat(string folder)
    {
        try
        {
            return File.ReadAllText($"{folder}/stat").Split(") ")[^1];
        }
        catch (IOException)
        {
            return null;
        }
    }

    private Task StatusSays(string http, string text) =>
        Until(async () => (await Topk("status", "--server", http)).Out.Contains(text, StringComparison.Ordinal), () => text);

    private async Task Init(string language)
    {
        if (language == "python")
        {
            Python.OfferTo(Sandbox);
        }

        await Sandbox.Succeed("init", "--code", language);
    }

    private async Task<List<Row>> Export(string study) => Row.Parse(await ExportText(study));

    private async Task<string> ExportText(string study, params string[] flags)
    {
        await Sandbox.Succeed(["run", Sandbox.Write("s.yaml", study), .. flags]);
        await Sandbox.Succeed(["export", "s", "--out", "s.csv", .. flags is ["--threads", ..] ? flags[2..] : flags]);
        return Sandbox.Read("s.csv");
    }
}
