using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>A user's class, called under its file's guard.</summary>
internal sealed class CSharpModel(ModelCall call, CSharpFile file, CallLimits limits) : ICustomModel
{
    private readonly Func<object> create = file.Factory(call);

    public EstimatorGraph Graph => Call((ICustomEstimator own) => own.Graph);

    public bool IsLogScale => Call((ICustomEstimator own) => own.IsLogScale);

    public double[] Estimate(ComparisonData data) => Call((ICustomEstimator own) => own.Estimate(data));

    public OwnEdges AddEdges(GraphData graph, Random random) => Call((object own) => own switch
    {
        ICustomSetAdversary ofSets => Copied(ofSets.AddSets(graph, random)),
        ICustomCountedAdversary counted => OwnEdges.Counted([.. counted.AddEdges(graph, random)]),
        _ => new([.. ((ICustomAdversary)own).AddEdges(graph, random)]),
    });

    public bool HasRandomScores => call.Model.IsRandom;

    public bool MeasuresStandIns => Call((ICustomMetric own) => own.MeasuresStandIns);

    public OwnTruth Truth(int n, int k, double? delta, Random random)
    {
        var truth = Call((object own) => (own, delta) switch
        {
            (ICustomChances matrix, _) => new OwnTruth(null, matrix.Chances(n, random)),
            (ICustomTruth free, _) => new(free.Scores(n, random)),
            (ICustomRandomScores drawn, { } gap) => new(drawn.Scores(n, k, gap, random)),
            (ICustomScores plain, { } gap) => new(plain.Scores(n, k, gap)),
            _ => default(OwnTruth?),
        });
        return truth ?? throw new CustomModelException($"{call.Place} takes k and delta, and the grid has no 'delta'. ICustomTruth takes neither.");
    }

    public OwnEdges Edges(int n, double p, Random random) => Call((object own) => own switch
    {
        ICustomSetGraph ofSets => Copied(ofSets.Sets(n, p, random)),
        ICustomCountedGraph counted => OwnEdges.Counted([.. counted.Edges(n, p, random)]),
        _ => new([.. ((ICustomGraph)own).Edges(n, p, random)]),
    });

    public OutcomeRows Observe(ComparisonData honest, double[] truth, Random random) => Call((ICustomOutcomes own) => own.Observe(honest, truth, random));

    public bool SeesTruth => Call((ICustomSampler own) => own.SeesTruth);

    public double[]? Sample(Arena arena)
    {
        // A user's link runs first, so that its time and its failure are its own.
        arena.Chances.Prepare();
        return Call((ICustomSampler own) =>
        {
            try
            {
                return own.Sample(arena);
            }
            catch (BudgetSpentException)
            {
                return null;
            }
        });
    }

    public double[] WinChances(double[] leads) => Call((ICustomLink own) => Array.ConvertAll(leads, own.WinChance));

    public double Measure(ResultData result) => Call((ICustomMetric own) => own.Measure(result));

    /// <summary>An iterator may yield one array again and again, with other items in it.</summary>
    private static OwnEdges Copied(IEnumerable<int[]> sets) => new([]) { Sets = [.. sets.Select(set => set.ToArray())] };

    private TResult Call<TModel, TResult>(Func<TModel, TResult> use) => file.Guarded(call, limits, () => use((TModel)create()));
}
