using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;
using TopK.Studies.Keys;

namespace TopK.WorkerNode;

/// <summary>Turns a study's terms into the algorithms'.</summary>
public static class TrialModels
{
    internal static GraphModel Graph(FixedSettings settings, Cell cell)
    {
        var root = StreamKey.Of(settings.Seed);
        root = settings.IndependentGraphs ? SettingOf(cell).Identify(root) : root;
        return new(root, cell.N, cell.P, cell.Adversary, Reweighting(settings));
    }

    public static ReweightOptions Reweighting(FixedSettings settings) => new()
    {
        Oracle = Enum.Parse<Oracle>(settings.Oracle, ignoreCase: true),
        Schedule = Enum.Parse<Schedule>(settings.Schedule, ignoreCase: true),
        Target = (double)Decimals.Parse(settings.Target),
        Epsilon = (double)Decimals.Parse(settings.Epsilon),
        MaxRounds = settings.MaxRounds,
    };

    internal static OutcomeModel Outcomes(GraphModel graph, Cell cell) => new(graph, SettingOf(cell));

    private static OutcomeSetting SettingOf(Cell cell) => new(cell.L, cell.Delta, cell.K, cell.Scores, cell[GridKeys.Link].Text);
}
