namespace TopK.Tests.Simulation;

/// <summary>
/// A client that sees a study to its end once the faults have stopped. It resumes it, submits it only if the store has another
/// definition or none, and deletes one that is in the way. So it never gives a trial that was set aside a second run.
/// </summary>
internal sealed class Follower
{
    private readonly History history;
    private readonly Scenario study;
    private readonly ControlRequest submission;
    private Stage stage;

    /// <param name="retries">Whether it submits as <c>--retry-failed</c> does instead.</param>
    public Follower(History history, Scenario study, bool retries)
    {
        (this.history, this.study) = (history, study);
        submission = new(study.Extended.AsSubmission()) { OnlyIfChanged = !retries, RetriesFailed = retries && history.Bug != PlantedBug.IgnoreRetries };
        history.World.Every(1, Ask);
    }

    private enum Stage
    {
        // Resuming always writes, so its answer also says that no earlier definition is still on its way to the journal.
        Resuming,
        Submitting,
        Watching,
        Finished,
    }

    public string Name => study.Name;

    public bool IsFinished => stage == Stage.Finished;

    private bool Ask()
    {
        switch (stage)
        {
            case Stage.Resuming:
                history.Coordinator.Ask(new() { Resume = Name }, _ => Reach(Stage.Submitting));
                break;
            case Stage.Submitting:
                history.Coordinator.Ask(submission, HearOfSubmission);
                break;
            case Stage.Watching:
                history.Coordinator.Ask(new() { Status = Name }, HearStatus);
                break;
        }

        return !IsFinished;
    }

    private void HearOfSubmission(ControlReply reply)
    {
        if (reply.Verdict == Verdict.Refused)
        {
            history.Coordinator.Delete(Name);
        }
        else if (reply.Verdict == Verdict.Done)
        {
            Reach(Stage.Watching);
        }
    }

    private void HearStatus(ControlReply reply)
    {
        history.Check(reply.Verdict != Verdict.NotFound, "an accepted study has vanished");
        Reach(reply.Studies is [{ State: StudyState.Finished }] ? Stage.Finished : Stage.Watching);
    }

    private void Reach(Stage next) => stage = next > stage ? next : stage;
}
