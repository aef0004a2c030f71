using BenchmarkDotNet.Attributes;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Spectral;
using TopK.Algorithms.Trials;

namespace TopK.Bench;

/// <summary>The kernels on one graph of the Figure 2 setting, with about 8,200 edges.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int N = 200;

    private readonly GraphModel model = new(StreamKey.Of(1), N, 0.25m, "two-cliques", new());
    private readonly Block newer = new(N), older = new(N), series = new(N);
    private readonly double[] vector = [.. Enumerable.Range(0, N).Select(item => (double)item / N)], product = new double[N];
    private readonly PreparedView view;
    private readonly OutcomeModel outcomes, manyOutcomes;
    private readonly Pass?[] passes;
    private LaneMatrix? lanes;
    private readonly Comparisons data;
    private readonly BlockLaplacian block;
    private readonly GreedyOracle greedy;
    private readonly float[] gains, answer;

    public Kernels()
    {
        view = new TrialGraph(model, 0, Compute.Serial).View(GraphView.Full);
        var (graph, weights) = (view.Weighted.Graph, view.Weighted.Weights.ToArray());
        outcomes = new(model, new(10, 0.3m, 10, "two-level"));
        manyOutcomes = new(model, new(1000, 0.3m, 10, "linear:kappa=10"));
        passes = [.. Enumerable.Range(0, 4).Select(_ => new Pass(PassKind.Multiply, vector, new double[N], new double[N]))];
        data = new(view.Weighted, Draw(graph, outcomes)[0].Chances);
        block = new(graph.Adjacency);
        block.SetWeights(weights, 1, Compute.Serial);
        (gains, answer) = (new float[graph.EdgeCount], new float[graph.EdgeCount]);
        new Sketch(graph, StreamKey.Of(1).Open(), Compute.Serial).EdgeGains(weights, 0.1, Block.Columns, gains);
        greedy = new(new(view.Weighted, model.Cap), StreamKey.Of(1).Open());
    }

    [Benchmark(Baseline = true)]
    public void LaplacianTimesVector() => view.Weighted.Laplacian.Multiply(vector, product, Compute.Serial);

    [Benchmark]
    public void ChebyshevStepOn32Columns() => block.Step(new(1, 1, 1, default), newer, older, series, Compute.Serial);

    [Benchmark]
    public void GradientAndHessian() => view.Solver.Likelihood.Evaluate(vector, Compute.Serial);

    [Benchmark]
    public void GreedyOracle() => greedy.Respond(gains, answer);

    [Benchmark]
    public object Outcomes() => Draw(view.Weighted.Graph, outcomes);

    [Benchmark]
    public object OutcomesOfFourCells() => Draw(view.Weighted.Graph, outcomes, outcomes, outcomes, outcomes);

    [Benchmark]
    public object OutcomesAtL1000() => Draw(view.Weighted.Graph, manyOutcomes);

    private static BinomialSeries[] Draw(Graph graph, params OutcomeModel[] cells)
    {
        var all = Array.ConvertAll(cells, cell => cell.Outcomes(graph, cell.TruthOf(0), replicate: 0));
        OutcomeModel.Draw(all, counts: null);
        return all;
    }

    [Benchmark]
    public void FourLaplaciansTimesVectors() => FilledLanes().Multiply(passes);

    [Benchmark]
    public bool FourGradientsAndHessians() => FilledLanes().TryEvaluate(passes);

    [Benchmark]
    public double[][]? FourNewtonFits() => view.LaneSolver.Solve([data, data, data, data], new FitPlan[4], CancellationToken.None);

    [Benchmark]
    public double[] NewtonFit() => view.Solver.Fit(data.Wins, 0, Compute.Serial).Scores;

    [Benchmark]
    public double SpectralGap() => new Lanczos(view.Weighted.Laplacian, Compute.Serial).SpectralGap().Value;

    [Benchmark]
    public int GraphAndAdversary() => new TrialGraph(model, 0, Compute.Serial).Full.EdgeCount;

    /// <summary>On the thread that measures, whose memory they use.</summary>
    private LaneMatrix FilledLanes()
    {
        if (lanes is null)
        {
            lanes = new(view.Weighted);
            lanes.SetFlows([data]);
        }

        return lanes;
    }
}
