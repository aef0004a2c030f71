using TopK.Algorithms.Reweighting;

namespace TopK.Studies.Files;

/// <summary>Reads the settings that every result depends on, from a study's keys or from flags.</summary>
internal static class BasisReader
{
    public static string[] ReweightKeys { get; } = ["oracle", "schedule", "target", "epsilon", "max-rounds"];

    public static Basis Read(Node? seed, Node? graphs, Func<string, Node?> reweight)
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

    private static string Choice<T>(Node? node, string what, T fallback) where T : struct, Enum =>
        node?.Choice(what, [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())]) ?? fallback.ToString().ToLowerInvariant();
}
