using TopK.Algorithms.Reweighting;

namespace TopK.Studies.Codecs;

/// <summary>The fixed settings as every definition, batch and result carries them.</summary>
public static class SettingsCodec
{
    public static SettingsData ToData(this FixedSettings settings) => new()
    {
        Seed = settings.Seed,
        LaterRevision = StudyRevision.AsStored(settings.Revision),
        IndependentGraphs = settings.IndependentGraphs,
        Oracle = settings.Reweight.OracleName,
        Schedule = settings.Reweight.ScheduleName,
        Target = settings.Reweight.Target.Text(),
        Epsilon = settings.Reweight.Epsilon.Text(),
        MaxRounds = settings.Reweight.MaxRounds,
    };

    public static bool Matches(this FixedSettings settings, SettingsData? data) => settings.ToData().Equals(data);

    public static FixedSettings Read(SettingsData data) =>
        TryRead(data) ?? throw new BadDefinitionException("it has a setting of the reweighting that this release of topk lacks");

    public static FixedSettings? TryRead(SettingsData? data)
    {
        if (data is null || !Decimals.IsNumber(data.Target) || !Decimals.IsNumber(data.Epsilon))
        {
            return null;
        }

        if (!Enum.TryParse<Oracle>(data.Oracle, ignoreCase: true, out var oracle)
            || !Enum.TryParse<Schedule>(data.Schedule, ignoreCase: true, out var schedule))
        {
            return null;
        }

        var reweight = new ReweightSettings(oracle, schedule, Decimals.Parse(data.Target), Decimals.Parse(data.Epsilon), data.MaxRounds);
        return new(data.Seed, data.Revision(), data.IndependentGraphs, reweight);
    }
}
