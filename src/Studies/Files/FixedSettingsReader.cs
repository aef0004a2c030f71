using TopK.Algorithms.Reweighting;

namespace TopK.Studies.Files;

/// <summary>Reads the settings that every result depends on, from a study's keys or from flags.</summary>
public static class FixedSettingsReader
{
    public static FixedSettings Read(InputValue? seed, InputValue? graphs, InputValue? revision, Func<string, InputValue?> reweight)
    {
        var defaults = new ReweightOptions();
        var reweighting = new ReweightSettings(
            Choice(reweight("oracle"), "oracle", defaults.Oracle),
            Choice(reweight("schedule"), "schedule", defaults.Schedule),
            reweight("target")?.Number(FileKeys.GapTarget) ?? (decimal)defaults.Target,
            reweight("epsilon")?.Number(FileKeys.Epsilon) ?? (decimal)defaults.Epsilon,
            (int)(reweight("max-rounds")?.Number(FileKeys.MaxRounds) ?? defaults.MaxRounds));
        return new(
            (long)(seed?.Number(FileKeys.Seed) ?? 1),
            (int?)revision?.Number(FileKeys.Revision) ?? StudyRevision.Latest,
            IndependentGraphs: graphs?.Choice("value of graphs", FileKeys.GraphSharing) == "independent",
            reweighting);
    }

    private static T Choice<T>(InputValue? input, string what, T fallback) where T : struct, Enum =>
        input is null ? fallback : Enum.Parse<T>(input.Choice(what, FileKeys.Choices<T>()), ignoreCase: true);
}
