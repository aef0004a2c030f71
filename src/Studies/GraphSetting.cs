namespace TopK.Studies;

/// <summary>What the cells that share their graphs have in common.</summary>
/// <param name="Shared">A cell without the keys that only the outcomes read. It is whole where each cell draws graphs of its own.</param>
public readonly record struct GraphSetting(Cell Shared)
{
    public static GraphSetting Of(Cell cell, FixedSettings settings) => settings.IndependentGraphs ? new(cell) : SharedBy(cell);

    /// <summary>The keys of a cell that shape its graphs.</summary>
    public static GraphSetting SharedBy(Cell cell) => new(Cell.Of(key => key.Stage < TrialStage.Outcomes ? cell[key] : KeyValue.None));
}
