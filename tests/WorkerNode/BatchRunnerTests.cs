using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Coordinator.Scheduling;
using TopK.WorkerNode;

namespace TopK.Tests.WorkerNode;

public class BatchRunnerTests
{
    private const string Study = "{trials: 30, estimators: [mle-er, mle], grid: {n: 20, p: 0.5, L: 5, k: 2, delta: 1}}";

    [Fact]
    public void A_trial_that_throws_is_stored_with_its_cause_and_the_rest_go_on()
    {
        var run = InlineStudy.Of(Study, Failing(new ArithmeticException("odd, \"very\" odd")));

        List<Row> trials = Row.Parse(run.TrialsCsv), clean = Row.Parse(InlineStudy.Of(Study).TrialsCsv), summary = Row.Parse(run.SummaryCsv);
        var failures = clean.Count(row => row["estimator"] == "mle" && row.Whole("edges") % 2 == 1);
        Assert.InRange(failures, 5, 25);
        Assert.All(trials.Zip(clean), pair => Assert.Equal(
            pair.Second["estimator"] == "mle" && pair.Second.Whole("edges") % 2 == 1 ? ("failed", "", "ArithmeticException: odd, \"very\" odd") : ("ok", pair.Second["linf"], ""),
            (pair.First["status"], pair.First["linf"], pair.First["cause"])));
        Assert.Equal([(30, 0), (30 - failures, failures)], summary.Select(row => (row.Whole("trials"), row.Whole("failed"))));
        var status = StatusReport.Stored(run.Ledger);
        Assert.Equal((StudyState.Finished, failures, failures), (status.State, status.TrialsFailed, status.Problems.Single().Count));
    }

    [Fact]
    public void Running_out_of_memory_is_not_a_result() =>
        Assert.Throws<InsufficientMemoryException>(() => InlineStudy.Of(Study, Failing(new InsufficientMemoryException())));

    [Theory]
    [InlineData("future", "two-level", "mle")]
    [InlineData("hubs:count=2:shape=3", "two-level", "mle")]
    [InlineData("none", "future", "mle")]
    [InlineData("none", "two-level", "future")]
    public void A_model_that_this_release_lacks_is_not_a_result(string adversary, string scores, string estimator)
    {
        var cell = new CellData { Keys = $"n=10,p=1,L=1,delta=1,k=1,adversary={adversary},scores={scores}" };
        var batch = new Batch { FixedSettings = StudyOf(Study).Settings.ToData(), Count = 1, Cells = { new CellTask { Cell = cell, Estimators = { estimator } } } };

        Assert.Contains("has no model", Assert.Throws<TopKException>(() => BatchRunner.Run(batch, new(), threads: 1, Cancellation)).Message, StringComparison.Ordinal);
    }

    /// <summary>Makes mle throw on graphs with an odd number of edges.</summary>
    internal static Func<Batch, BatchResult> Failing(Exception error) =>
        batch => BatchRunner.Run(batch, new(), Compute.Serial, name => name.Text == "mle" ? new Brittle(error) : Catalog.Estimators.Create(name.Text));

    private sealed class Brittle(Exception error) : IDataEstimator
    {
        public GraphView View => GraphView.Full;

        public Estimate Fit(Comparisons data, NewtonSolver solver, Compute compute) =>
            data.Weighted.Graph.EdgeCount % 2 == 1 ? throw error : new MaximumLikelihood(View).Plan(data).Run(data, solver, compute);
    }
}
