using System.CommandLine;
using TopK.Studies.Files;
using TopK.Studies.Keys;

namespace TopK.Cli.Commands;

/// <summary>The flags that several commands share.</summary>
internal static class Flags
{
    public static Option<string?> Threads { get; } = Setting("--threads", "N", "Compute threads; by default one for each core of the job or machine.");

    public static Option<string?> OutFolder { get; } = new("--out") { HelpName = "DIR", Description = "The report's folder; by default results/NAME." };

    public static Option<string?> Tag { get; } = Setting("--tag", "TEXT", "Names an attempt of `run --once`, which workers with --until-done wait for.");

    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON." };

    public static Option<bool> AllowCode { get; } =
        new("--allow-code") { Description = "Run the Python and C# that studies bring, with all the rights of this process." };

    public static Argument<string> StudyName { get; } = new("name") { Description = "The study's name." };

    public static Argument<string> StudyPath { get; } = new("study") { Description = "The study file, in YAML or JSON." };

    /// <summary>A flag that can also come from the environment: --tls-key from TOPK_TLS_KEY.</summary>
    public static Option<string?> Setting(string flag, string valueName, string description) =>
        new(flag) { HelpName = valueName, Description = $"{description} [env: {Variable(flag)}]" };

    public static string? Read(this ParseResult parsed, Option<string?> setting) =>
        parsed.GetValue(setting) ?? (Environment.GetEnvironmentVariable(Variable(setting.Name)) is { Length: > 0 } value ? value : null);

    /// <summary>A flag's value, to be read and checked as a study's values are.</summary>
    public static InputValue? AsInput(this ParseResult parsed, Option<string?> flag) => AsInput(flag, parsed.GetValue(flag));

    public static InputValue? SettingAsInput(this ParseResult parsed, Option<string?> setting) => AsInput(setting, parsed.Read(setting));

    public static int ThreadCount(this ParseResult parsed, int least = 1) =>
        (int?)parsed.SettingAsInput(Threads)?.Number(new Bounds("threads", least, 4096, IsWhole: true)) ?? Allocation.Own.Cores;

    /// <summary>For work that may block on its input: Ctrl-C ends the command without waiting for it.</summary>
    public static void SetBlockingAction(this Command command, Action<ParseResult, CancellationToken> run) =>
        command.SetAction((parsed, cancellation) => Task.Run(() => run(parsed, cancellation), cancellation).WaitAsync(cancellation));

    private static Scalar? AsInput(Option flag, string? text) => text is null ? null : new(new(flag.Name, Line: null), text);

    private static string Variable(string flag) => "TOPK_" + flag[2..].Replace('-', '_').ToUpperInvariant();
}
