using TopK.Algorithms.Reweighting;

namespace TopK.Studies.Files;

/// <summary>Reads the settings that every result depends on, from a study's keys or from flags.</summary>
public static class FixedSettingsReader
{
    public static FixedSettings Read(InputValue? seed, InputValue? graphs, InputValue? revision, Func<string, InputValue?> reweight)
    {
        var defaults = new ReweightOptions();
        return new()
        {
            Seed = (long)(seed?.Number(FileKeys.Seed) ?? 1),
            LaterRevision = StudyRevision.AsStored((int?)revision?.Number(FileKeys.Revision) ?? StudyRevision.Latest),
            IndependentGraphs = graphs?.Choice("value of graphs", FileKeys.GraphSharing) == "independent",
            Oracle = Choice(reweight("oracle"), "oracle", defaults.Oracle),
            Schedule = Choice(reweight("schedule"), "schedule", defaults.Schedule),
            Target = (reweight("target")?.Number(FileKeys.GapTarget) ?? (decimal)defaults.Target).Text(),
            Epsilon = (reweight("epsilon")?.Number(FileKeys.Epsilon) ?? (decimal)defaults.Epsilon).Text(),
            MaxRounds = (int)(reweight("max-rounds")?.Number(FileKeys.MaxRounds) ?? defaults.MaxRounds),
        };
    }

    private static string Choice<T>(InputValue? input, string what, T fallback) where T : struct, Enum =>
        input?.Choice(what, FileKeys.Choices<T>()) ?? fallback.ToString().ToLowerInvariant();
}
