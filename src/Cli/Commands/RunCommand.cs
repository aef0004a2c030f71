using System.CommandLine;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Coordinator.Storage;
using TopK.Hosting;
using TopK.Hosting.Clients;
using TopK.Hosting.Network;
using TopK.Hosting.Sharing;
using TopK.Hosting.Web;
using TopK.Reports;

namespace TopK.Cli.Commands;

internal static class RunCommand
{
    private static readonly Option<bool> Detach = new("--detach") { Description = "Submit to --server, and do not wait." };
    private static readonly Option<bool> IfChanged = new("--if-changed") { Description = "With --detach: leave an unchanged study as it is, paused or not." };
    private static readonly Option<bool> RetryFailed = new("--retry-failed") { Description = "Compute the study's failed trials again." };
    private static readonly Option<string?> Http = new("--http") { HelpName = "HOST:PORT", Description = "Serve the live page while the run lasts." };
    private static readonly Option<string?> Share =
        new("--share") { HelpName = "DIR", Description = "Also take workers, which need only this folder. With --threads 0 they do all the work." };
    private static readonly Option<string?> TimeLimit =
        new("--time-limit") { HelpName = "TIME", Description = "Stop after this long, such as 8h, 90m or 07:30:00, and report what there is." };

    public static Command Create()
    {
        var command = new Command("run", "Start, resume or extend a study, then write its report.")
        {
            Flags.StudyPath, Flags.Threads, Flags.OutFolder, TimeLimit, RetryFailed, Detach, IfChanged, Http, NodeFlags.Insecure,
            Share, NodeFlags.Listen, NodeFlags.Advertise,
        }.WithSource();
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var outOfTime = new TimeBudget(parsed.ReadDuration(TimeLimit));
        var (study, files, namesRevision) = LocalStudy.Load(parsed, cancellation);
        using var interpreters = files;
        var threads = parsed.ThreadCount(least: parsed.GetValue(Share) is null ? 1 : 0);
        using var source = parsed.OpenSource();
        var store = source.LocalStore;
        store?.OnWait += _ => cancellation.ThrowIfCancellationRequested();
        RefuseConflicts(parsed, isLocal: store is not null);
        if (!parsed.GetValue(Detach))
        {
            ReportFolder.CheckIsOurs(parsed.GetValue(Flags.OutFolder) ?? ReportFolder.DefaultFor(study.Name));
        }

        var http = parsed.GetValue(Http) is { } address ? HostPort.Parse(Http.Name, address) : null;
        var guard = http is null ? null : new ApiGuard(http, parsed.ReadToken(), parsed.GetValue(NodeFlags.Insecure)) { OwnStudy = study.Name };
        Logging.Start(LogEventLevel.Fatal);
        WarmUp.Start(study, computesHere: store is not null);
        var shared = await OpenSharedAsync(parsed, store, study.Name);
        try
        {
            var hasPython = study.Files.Any(Projects.IsPython);
            var olderResults = new OlderPythonResults(source, files, Math.Max(1, threads), cancellation);
            if ((hasPython || !namesRevision) && await source.RevisionOfAsync(study.Name, cancellation) is { } stored)
            {
                study = namesRevision ? study : study.UnderRevision(stored);
                if (hasPython && (await source.StatusAsync(study.Name, cancellation)).Studies is [var status])
                {
                    await olderResults.CheckAsync(study, status);
                }
            }

            var (first, last) = IfNothingToDo() ?? await ComputeAsync();
            if (parsed.GetValue(Detach))
            {
                return ExitCode.Done;
            }

            if (last.State == StudyState.Finished)
            {
                shared?.Finish();
            }

            // An older worker may have had a share.
            await olderResults.CheckAsync(study, last);

            // The coordinator's own reading of a study that was sent as text is the one that it stores.
            var fingerprint = first.Fingerprint.Length > 0 ? first.Fingerprint : Study.FingerprintOf(study);
            await ReportCommand.WriteAsync(source, study.Name, fingerprint, parsed.GetValue(Flags.OutFolder), cancellation);
            return Conclude(last, parsed.RepeatSource());
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Output.Note(source.InterruptionNote);
            return ExitCode.Interrupted;
        }

        (StudyStatus First, StudyStatus Last)? IfNothingToDo()
        {
            if (source.IfFinished(study) is not { } status || (parsed.GetValue(RetryFailed) && status.TrialsFailed > 0))
            {
                return null;
            }

            Announce(status);
            Output.Note(Follower.Computed(trials: 0, TimeSpan.Zero));
            return (status, status);
        }

        async Task<(StudyStatus First, StudyStatus Last)> ComputeAsync()
        {
            await using var coordinator = source.ConnectToRun(study.Name, new(threads, ShowsOthers: http is not null, files, shared));
            await using var page = guard is null ? null : await ServeAsync(http!, new(coordinator, store!, guard));
            var first = await SubmitAsync(coordinator, study, parsed, cancellation);
            await using var publication = shared is null ? null : await PublishAsync(shared, coordinator, parsed.GetValue(Share)!, study);
            return (first, parsed.GetValue(Detach) ? first : await new Follower(source, coordinator).FollowAsync(first, outOfTime.Token, cancellation));
        }
    }

    private static async Task<SharedRun?> OpenSharedAsync(ParseResult parsed, Store? store, string study)
    {
        if (parsed.GetValue(Share) is not { } folder)
        {
            return null;
        }

        var (listen, advertised) = parsed.ReadListening(HostPort.Parse(Share.Name, ":0"));
        return await SharedRun.OpenAsync(new(folder), listen, advertised.Host, store!, study);
    }

    private static async Task<IAsyncDisposable> PublishAsync(SharedRun shared, ICoordinatorClient coordinator, string folder, StudyData study)
    {
        var publication = await shared.PublishAsync(coordinator);
        Output.Note($"Add workers with: topk worker --join {Words.ForShell(folder)}{(study.HasCode() ? " --allow-code" : "")}");
        return publication;
    }

    private static void RefuseConflicts(ParseResult parsed, bool isLocal)
    {
        if (parsed.GetValue(Detach) && isLocal)
        {
            throw new BadInputException("--detach needs --server: without a coordinator, nothing would go on computing.");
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

    private static async Task<IAsyncDisposable> ServeAsync(HostPort http, StudyApi api)
    {
        var server = await WebServer.StartAsync(http, () => null, api);
        Output.Note($"Watch at {server.Url}");
        return server;
    }

    private static async Task<StudyStatus> SubmitAsync(ICoordinatorClient coordinator, StudyData study, ParseResult parsed, CancellationToken cancellation)
    {
        var submission = study.AsSubmission();
        (submission.OnlyIfChanged, submission.RetriesFailed) = (parsed.GetValue(IfChanged), parsed.GetValue(RetryFailed));
        var reply = await coordinator.InsistAsync(submission, cancellation);
        var status = reply.Studies[0];
        if (reply.Message.Length > 0)
        {
            Output.Note(reply.Message);
        }

        if (submission.RetriesFailed && status.TrialsFailed > 0)
        {
            throw new TopKException("The study is submitted, but the coordinator runs an older release, which cannot retry failed trials.");
        }

        Announce(status);
        return status;
    }

    private static void Announce(StudyStatus status)
    {
        Output.Note($"{status.Name}: {Words.Count(status.Cells, "cell")}, {ProgressDisplay.Describe(status)} already stored.");
        Output.NoteRevision(status.Revision());
    }

    private static int Conclude(StudyStatus status, string source)
    {
        if (status.Warnings.Count > 0)
        {
            Output.Note(StatusText.Warnings(status, source));
        }

        if (status.State != StudyState.Finished)
        {
            Output.Note($"Stopped at the time limit, with {ProgressDisplay.Describe(status)}{(status.State == StudyState.Paused ? ", and paused" : "")}. "
                + "Run the same command to resume.");
            return ExitCode.OutOfTime;
        }

        if (status.TrialsFailed + status.TrialsSetAside == 0)
        {
            return ExitCode.Done;
        }

        Output.Error($"{Words.Count(status.TrialsFailed, "trial")} failed, and {Words.Count(status.TrialsSetAside, "trial")} could not be run.");
        Output.Note(StatusText.Problems(status, source));
        if (status.TrialsFailed > 0)
        {
            Output.Note("If the cause has passed, --retry-failed computes the failed trials again.");
        }

        return ExitCode.Failed;
    }
}
