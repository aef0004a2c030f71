using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;

namespace TopK.WorkerNode;

/// <summary>Turns a study's terms into the algorithms'.</summary>
internal static class TrialModels
{
    public static GraphModel Graph(Basis basis, Cell cell)
    {
        var root = StreamKey.Of(basis.Seed);
        root = basis.IndependentGraphs ? OutcomeModel.Identify(root, cell.L, cell.Delta, cell.K, cell.Scores) : root;
        return new(root, cell.N, cell.P, cell.Adversary, Reweighting(basis));
    }

    public static ReweightOptions Reweighting(Basis basis) => new()
    {
        Oracle = Enum.Parse<Oracle>(basis.Oracle, ignoreCase: true),
        Schedule = Enum.Parse<Schedule>(basis.Schedule, ignoreCase: true),
        Target = (double)Decimals.Parse(basis.Target),
        Epsilon = (double)Decimals.Parse(basis.Epsilon),
        MaxRounds = basis.MaxRounds,
    };

    public static OutcomeModel Outcomes(GraphModel graph, Cell cell) => new(graph, cell.L, cell.Delta, cell.K, cell.Scores);

    public static long PeakBytes(GraphSetting setting) => GraphModel.PeakBytes(setting.N, setting.P, setting.Adversary);
}
