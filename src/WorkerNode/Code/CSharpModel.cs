using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>A user's class, called under its file's guard.</summary>
internal sealed class CSharpModel(ModelCall call, CSharpFile file, CallLimits limits) : ICustomModel
{
    private readonly Func<object> create = file.Factory(call);

    public EstimatorGraph Graph => Call((ICustomEstimator own) => own.Graph);

    public bool IsLogScale => Call((ICustomEstimator own) => own.IsLogScale);

    public double[] Estimate(ComparisonData data) => Call((ICustomEstimator own) => own.Estimate(data));

    public IEnumerable<(int A, int B)> AddEdges(GraphData graph, Random random) => Call((ICustomAdversary own) => own.AddEdges(graph, random).ToList());

    public bool HasRandomScores => call.Model.IsRandom;

    public bool MeasuresStandIns => Call((ICustomMetric own) => own.MeasuresStandIns);

    public double[] Scores(int n, int k, double delta, Random random) =>
        HasRandomScores ? Call((ICustomRandomScores own) => own.Scores(n, k, delta, random)) : Call((ICustomScores own) => own.Scores(n, k, delta));

    public IEnumerable<(int A, int B)> Edges(int n, double p, Random random) => Call((ICustomGraph own) => own.Edges(n, p, random).ToList());

    public double[] WinChances(double[] leads) => Call((ICustomLink own) => Array.ConvertAll(leads, own.WinChance));

    public double Measure(ResultData result) => Call((ICustomMetric own) => own.Measure(result));

    private TResult Call<TModel, TResult>(Func<TModel, TResult> use) => file.Guarded(call, limits, () => use((TModel)create()));
}
