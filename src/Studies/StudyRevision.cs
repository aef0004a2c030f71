using TopK.Algorithms.Numerics;

namespace TopK.Studies;

/// <summary>A study has one numerics revision for good: the one that its file names, or else the latest when it was first stored.</summary>
public static class StudyRevision
{
    public const int First = Revisions.First, Latest = Revisions.Latest;

    public static int Revision(this SettingsData settings) => Math.Max(First, settings.LaterRevision);

    public static int Revision(this StudyStatus status) => Math.Max(First, status.LaterRevision);

    /// <summary>What to tell the user of a study that is not under the latest one.</summary>
    public static string? Notice(int revision) => revision >= Latest
        ? null
        : "This study has numerics revision 1. Revision 2 corrects the default reweighting, the fit where no MLE exists and the intervals of paired.csv: "
            + "to get it, run the study under a new name with 'revision: 2'.";

    internal static int AsStored(int revision) => revision > First ? revision : 0;
}
