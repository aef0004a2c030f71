using TopK.Algorithms.Reweighting;

namespace TopK.Studies;

/// <summary>The settings that every result depends on, and which an extension therefore cannot change.</summary>
/// <param name="Revision">Of the numerics.</param>
/// <param name="IndependentGraphs">Whether each cell draws graphs of its own.</param>
public sealed record FixedSettings(long Seed, int Revision, bool IndependentGraphs, ReweightSettings Reweight)
{
    /// <summary>As a study file names and spells them.</summary>
    public (string Key, string Value)[] Describe() =>
    [
        ("seed", Decimals.Text(Seed)),
        ("revision", Decimals.Text(Revision)),
        ("graphs", IndependentGraphs ? "independent" : "shared"),
        ("reweight.oracle", Reweight.OracleName),
        ("reweight.schedule", Reweight.ScheduleName),
        ("reweight.target", Reweight.Target.Text()),
        ("reweight.epsilon", Reweight.Epsilon.Text()),
        ("reweight.max-rounds", Decimals.Text(Reweight.MaxRounds)),
    ];

    public ReweightOptions ToReweightOptions() => new()
    {
        Oracle = Reweight.Oracle,
        Schedule = Reweight.Schedule,
        Target = (double)Reweight.Target,
        Epsilon = (double)Reweight.Epsilon,
        MaxRounds = Reweight.MaxRounds,
        Revision = Revision,
    };
}

/// <summary>The study's key <c>reweight</c>.</summary>
public sealed record ReweightSettings(Oracle Oracle, Schedule Schedule, decimal Target, decimal Epsilon, int MaxRounds)
{
    internal string OracleName => Oracle.ToString().ToLowerInvariant();

    internal string ScheduleName => Schedule.ToString().ToLowerInvariant();
}
