using TopK.Coordinator.Storage;

namespace TopK.Hosting.Cluster;

/// <summary>Without its store a coordinator knows no study and can keep no notice, so a long outage is one notice that names none.</summary>
internal sealed class OutageWatch(Notifier notifier)
{
    private long? since;
    private bool hasTold;

    /// <param name="trouble">Is given about once a second while it lasts, and then null.</param>
    public void Note(TopKException? trouble)
    {
        if (trouble is null or StoreBusyException)
        {
            (since, hasTold) = (null, false);
            return;
        }

        since ??= Environment.TickCount64;
        var seconds = (Environment.TickCount64 - since.Value) / 1000.0;
        if (!hasTold && seconds > notifier.StallSeconds)
        {
            hasTold = true;
            var text = $"All work has been suspended for {Words.Duration(seconds)}. {trouble.Message}";
            _ = notifier.PostOrLogAsync(study: "", new() { State = Notices.Stalled, Text = text });
        }
    }
}
