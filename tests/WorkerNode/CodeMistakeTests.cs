using TopK.Cli.Commands;

namespace TopK.Tests.WorkerNode;

public sealed class CodeMistakeTests : IDisposable
{
    private const string Imports = "import os, time, ctypes, numpy as np\nfrom topk import *\n";
    private const string Estimator = "@estimator\ndef own(data):\n    ";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(Estimator + "return (", "m.py:5: SyntaxError")]
    [InlineData("import no_such_module", "m.py:3: ModuleNotFoundError: No module named 'no_such_module'")]
    [InlineData(Estimator + "return 1 / 0", "m.py:5: ZeroDivisionError")]
    [InlineData(Estimator + "return [1, 2]", "m.py:3: own returned 2 numbers, and there are 9 items")]
    [InlineData(Estimator + "return np.full(data.n, np.nan)", "m.py:3: own returned NaN")]
    [InlineData(Estimator + "pass", "m.py:3: own returned nothing")]
    [InlineData(Estimator + "return list(os.urandom(data.n))", "m.py:3: own gave different results")]
    [InlineData("NOISE = list(os.urandom(99))\n" + Estimator + "return NOISE[:data.n]", "m.py:4: own gave different results")]
    [InlineData("@adversary\ndef own(graph, rng): return [0], [graph.n]", "m.py:3: own returned the pair (0, 9)", "adversary")]
    [InlineData("@scores\ndef own(n, k, delta): return np.zeros(n)", "m.py:3: own returned scores that fall by 0 after the first k = 2", "scores")]
    [InlineData("@graph\ndef own(n): pass", "m.py:3: own must take (n, p, rng)")]
    [InlineData("@estimator\ndef borda(data): pass", "m.py:3: 'borda' is a built-in estimator")]
    [InlineData("def own(data): pass", "m.py defines no estimator")]
    public async Task A_mistake_in_Python_is_named_before_any_work(string code, string message, string key = "estimators")
    {
        Python.OfferTo(sandbox);
        sandbox.Write("m.py", Imports + code);

        var run = await sandbox.Run("run", sandbox.Write("s.yaml", $"{{code: m.py, trials: 1, grid: {{n: 9, p: 1, L: 1, k: 2, delta: 1, {key}: own}}}}"));

        Assert.Contains(message, run.Expect(2).Error, StringComparison.Ordinal);
        Assert.False(File.Exists(sandbox.PathOf("topk.db")));
    }

    [Theory]
    [InlineData("return 1;", "M.cs:2: CS0029")]
    [InlineData("return [1];", "M.cs:1: own returned 1 numbers")]
    [InlineData("return [data.Share[-1]];", "M.cs:2: IndexOutOfRangeException")]
    [InlineData("return [.. new int[data.N].Select(_ => Random.Shared.NextDouble())];", "M.cs:1: own gave different results")]
    [InlineData("Environment.Exit(0); return [];", "M.cs:2: Exit would end topk itself")]
    [InlineData("int Deep(int n) => Deep(n + 1) + 1; return [Deep(0)];", "InsufficientExecutionStackException")]
    [InlineData("for (;;) while (true) do ; while (true);", "M.cs:1: own did not return within 0.5 s")]
    [InlineData("System.Threading.Thread.Sleep(-1); return [];", "M.cs:1: own did not return within 0.5 s")]
    public void A_mistake_in_CSharp_is_named_before_any_work(string body, string message)
    {
        sandbox.Write("M.cs", $"class Own : ICustomEstimator {{\npublic double[] Estimate(ComparisonData data) {{ {body} }} int Unused => 1; }}");
        var seconds = message.Contains("within", StringComparison.Ordinal) ? "0.5" : "100";
        var study = sandbox.Write("s.yaml", $"{{code: M.cs, code-timeout: {seconds}, trials: 1, estimators: own, grid: {{n: 9, p: 1, L: 1, k: 2, delta: 1}}}}");

        var error = Assert.ThrowsAny<BadInputException>(() => LocalStudy.Load(TopK.Cli.Program.Commands().Parse(["plan", study]), Cancellation));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Later_an_exception_a_crash_and_a_hang_each_cost_their_own_trial_and_print_breaks_nothing()
    {
        RequireTime();
        Python.OfferTo(sandbox);
        sandbox.Write("m.py", Imports + Estimator + $"""
            print('noise'); os.write(1, b'more noise')
                if data.n == 21: raise ValueError('not 21')
                if data.n == 22 and not os.path.exists(r'{sandbox.PathOf("mended")}'): ctypes.string_at(0)
                if data.n == 23 and not os.path.exists(r'{sandbox.PathOf("mended")}'): time.sleep(999)
                return np.zeros(data.n)
            """);
        sandbox.Write("s.yaml", "{code: m.py, code-timeout: 4, trials: 1, estimators: [own, mle], grid: {n: [20, 21, 22, 23], p: 1, L: 1, k: 2, delta: 1}}");
        IEnumerable<string> Counts() => Row.Read(sandbox.PathOf("results/s/summary.csv")).Select(row => row["trials"] + row["failed"] + row["missing"]);

        var run = (await sandbox.Run("run", "s.yaml")).Expect(1);

        Assert.Equal(["100", "100", "010", "100", "001", "100", "001", "100"], Counts());
        Assert.All(
            ["m.py:6: ValueError: not 21", "File \"m.py\", line 6, in own", "Segmentation fault", "did not return within 4 s"],
            cause => Assert.Contains(cause, run.Error, StringComparison.Ordinal));
        Assert.DoesNotContain("noise", run.Out, StringComparison.Ordinal);

        sandbox.Write("mended", "");
        (await sandbox.Run("run", "s.yaml")).Expect(1);
        Assert.Equal(["100", "100", "010", "100", "100", "100", "100", "100"], Counts());
    }
}
