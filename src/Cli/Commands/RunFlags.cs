using System.CommandLine;

namespace TopK.Cli.Commands;

/// <summary>The flags that only <c>run</c> has, and which of them go together.</summary>
internal static class RunFlags
{
    public static Option<bool> Detach { get; } = new("--detach") { Description = "Submit to --server, and do not wait." };

    public static Option<bool> IfChanged { get; } = new("--if-changed") { Description = "With --detach: leave an unchanged study as it is, paused or not." };

    public static Option<bool> Once { get; } =
        new("--once") { Description = "For a job that may be restarted: submit to --server unless it has done so before, then go on as `topk wait`." };

    public static Option<bool> DryRun { get; } =
        new("--dry-run") { Description = "Only check the study and its code, and that a store or server which answers would take it." };

    public static Option<string?> WorkerTimeout { get; } =
        new("--worker-timeout") { HelpName = "TIME", Description = "Fail once no worker has been connected for this long." };

    public static Option<bool> RetryFailed { get; } = new("--retry-failed") { Description = "Compute the study's failed trials again." };

    public static Option<string?> Http { get; } = new("--http") { HelpName = "HOST:PORT", Description = "Serve the live page while the run lasts." };

    public static Option<string?> Share { get; } =
        new("--share") { HelpName = "DIR", Description = "Also take workers, which need only this folder. With --threads 0 they do all the work." };

    public static Option<string?> TimeLimit { get; } =
        new("--time-limit") { HelpName = "TIME", Description = "Stop after this long, such as 8h, 90m or 07:30:00, and report what there is." };

    public static void RefuseConflicts(ParseResult parsed, bool isLocal)
    {
        if (parsed.GetValue(Detach) && isLocal)
        {
            throw new BadInputException("--detach needs --server: without a coordinator, nothing would go on computing.");
        }

        if (parsed.GetValue(Once) && (isLocal || parsed.GetValue(IfChanged) || parsed.GetValue(RetryFailed)))
        {
            throw new BadInputException("--once needs --server, and cannot go with --if-changed or --retry-failed.");
        }

        if (parsed.GetValue(IfChanged) && !parsed.GetValue(Detach))
        {
            throw new BadInputException("--if-changed needs --detach: a study that stays paused cannot be followed to its end.");
        }

        if (parsed.GetValue(IfChanged) && parsed.GetValue(RetryFailed))
        {
            throw new BadInputException("--if-changed cannot go with --retry-failed: the one leaves an unchanged study alone, and the other does not.");
        }

        if (parsed.GetValue(Detach) && parsed.GetValue(TimeLimit) is not null)
        {
            throw new BadInputException("--time-limit cannot go with --detach: it is this command that watches the clock.");
        }

        if (parsed.GetValue(Share) is not null && !isLocal)
        {
            throw new BadInputException("--share is for a local run. A coordinator takes workers at its own --listen address.");
        }

        if (parsed.GetValue(Share) is null && (parsed.GetValue(NodeFlags.Listen) ?? parsed.GetValue(NodeFlags.Advertise)) is not null)
        {
            throw new BadInputException("--listen and --advertise need --share: without it, a run takes no workers.");
        }

        if (parsed.GetValue(Http) is not null && !isLocal)
        {
            throw new BadInputException("--http is for a local run. A coordinator already serves the live page at its --server address.");
        }
    }
}
