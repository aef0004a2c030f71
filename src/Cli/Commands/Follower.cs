using System.Diagnostics;
using TopK.Cli.Terminal;
using TopK.Hosting.Clients;

namespace TopK.Cli.Commands;

/// <summary>Shows a study's progress until it ends, or until the time is up.</summary>
internal sealed class Follower(IStudySource source, ICoordinatorClient coordinator)
{
    public static string Computed(long trials, TimeSpan time) => $"Computed {Words.Count(trials, "trial")} in {Words.Duration(time.TotalSeconds)}.";

    /// <summary>Anyone may submit under the same name, and their results must not pass for ours.</summary>
    public static TopKException Replaced(string study) => new(
        $"Another submission has replaced the study '{study}', so no report was written. The trials so far stay stored. "
        + "Run this again to take the name back, or give the study another 'name'.");

    public async Task<StudyStatus> FollowAsync(StudyStatus first, CancellationToken outOfTime, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(outOfTime, cancellation);
        StudyStatus last;
        try
        {
            last = await AwaitEndAsync(first, either.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            last = (await coordinator.InsistAsync(source.Stopping(first.Name), cancellation)).Studies[0];
        }

        Output.Note(Computed(last.TrialsDone - first.TrialsDone, clock.Elapsed));
        return last;
    }

    private async Task<StudyStatus> AwaitEndAsync(StudyStatus first, CancellationToken cancellation)
    {
        var status = first;
        using var progress = new ProgressDisplay();
        while (status.State != StudyState.Finished)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(status.HasSecondsLeft ? status.SecondsLeft / 4 : 0.05, 0.01, source.PollSeconds)), cancellation);
            status = (await coordinator.InsistAsync(new() { Status = status.Name }, TimeSpan.MaxValue, progress.ShowObstacle, cancellation)).Studies[0];
            if (status.State == StudyState.Unreadable)
            {
                throw new TopKException(status.Reason);
            }

            if (status.Fingerprint != first.Fingerprint)
            {
                throw Replaced(status.Name);
            }

            progress.Show(status);
        }

        return status;
    }
}
