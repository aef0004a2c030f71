using TopK.Algorithms.Numerics;

namespace TopK.Studies;

/// <summary>A study has one numerics revision for good: the one that its file names, or else the latest when it was first stored.</summary>
public static class StudyRevision
{
    public const int First = Revisions.First, Third = Revisions.Third, Latest = Revisions.Latest;

    public static int Revision(this SettingsData settings) => Math.Max(First, settings.LaterRevision);

    public static int Revision(this StudyStatus status) => Math.Max(First, status.LaterRevision);

    /// <summary>What to tell the user of a study that is not under the latest one.</summary>
    public static string? Notice(int revision)
    {
        const string OfThird = "the ranking where no MLE exists, the thresholds of grids, ties among tiny scores and reweightings that creep";
        if (revision >= Latest)
        {
            return null;
        }

        var corrected = revision == First ? $"the default reweighting, the intervals of paired.csv, {OfThird}" : OfThird;
        return $"This study has numerics revision {revision}. Revision {Latest} corrects {corrected}: "
            + $"to get it, run the study under a new name with 'revision: {Latest}'.";
    }

    internal static int AsStored(int revision) => revision > First ? revision : 0;
}
