using System.CommandLine;
using TopK.Algorithms.Reweighting;
using TopK.Studies.Files;
using TopK.Studies.Keys;

namespace TopK.Cli.Commands;

/// <summary>The flags of the reweighting, which take the values of the keys in a study file.</summary>
internal static class SolverFlags
{
    private static readonly Option<string?> MaxDegree =
        new("--max-degree") { HelpName = "D", Description = "The cap on each item's sum of weights, at least 1." };

    private static readonly Option<string?>[] Settings =
    [
        new("--oracle") { HelpName = "auto|greedy|lp", Description = "auto by default: greedy, and a second method if that misses the target." },
        new("--schedule") { HelpName = "certified|paper", Description = "certified by default: stop at a proof of the target." },
        new("--target") { HelpName = "R", Description = "The share of the optimum to prove; 0.95 by default." },
        new("--epsilon") { HelpName = "E", Description = "The ε of the paper's schedule; 0.25 by default." },
        new("--max-rounds") { HelpName = "N", Description = "The certified schedule's limit; 1000 by default." },
        new("--revision") { HelpName = "N", Description = "The numerics revision; by default the latest. 2 is that of 0.3.0, and 1 of earlier versions." },
        new("--seed") { HelpName = "N", Description = "Seeds the random sketch; 1 by default." },
    ];

    public static Command WithSolverFlags(this Command command)
    {
        Array.ForEach<Option>([MaxDegree, .. Settings, Flags.Threads], command.Add);
        return command;
    }

    public static double? ReadMaxDegree(this ParseResult parsed) => (double?)parsed.AsInput(MaxDegree)?.Number(new Bounds("max-degree", 1, 1e15m));

    public static ReweightOptions ReadSolverOptions(this ParseResult parsed)
    {
        InputValue? Setting(string key) => parsed.AsInput(Settings.Single(flag => flag.Name == $"--{key}"));
        var settings = FixedSettingsReader.Read(Setting("seed"), graphs: null, Setting("revision"), Setting);
        var options = settings.ToReweightOptions() with { Seed = settings.Seed, Threads = parsed.ThreadCount() };
        return Setting("oracle") is null && options.Schedule == Schedule.Certified ? options with { Oracle = Oracle.Auto } : options;
    }
}
