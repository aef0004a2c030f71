using TopK.Algorithms.Reweighting;

namespace TopK.Studies.Files;

/// <summary>Reads the settings that every result depends on, from a study's keys or from flags.</summary>
public static class FixedSettingsReader
{
    public static string[] ReweightKeys { get; } = ["oracle", "schedule", "target", "epsilon", "max-rounds"];

    public static FixedSettings Read(InputValue? seed, InputValue? graphs, Func<string, InputValue?> reweight)
    {
        var defaults = new ReweightOptions();
        return new()
        {
            Seed = (long)(seed?.Number(new Bounds("seed", long.MinValue, long.MaxValue, IsWhole: true)) ?? 1),
            IndependentGraphs = graphs?.Choice("value of graphs", ["shared", "independent"]) == "independent",
            Oracle = Choice(reweight("oracle"), "oracle", defaults.Oracle),
            Schedule = Choice(reweight("schedule"), "schedule", defaults.Schedule),
            Target = (reweight("target")?.Number(new Bounds("target", 0.01m, 0.9999m)) ?? (decimal)defaults.Target).Text(),
            Epsilon = (reweight("epsilon")?.Number(new Bounds("epsilon", 0.01m, 0.5m)) ?? (decimal)defaults.Epsilon).Text(),
            MaxRounds = (int)(reweight("max-rounds")?.Number(new Bounds("max-rounds", 1, 1_000_000, IsWhole: true)) ?? defaults.MaxRounds),
        };
    }

    private static string Choice<T>(InputValue? input, string what, T fallback) where T : struct, Enum =>
        input?.Choice(what, [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())]) ?? fallback.ToString().ToLowerInvariant();
}
