namespace TopK.Studies;

/// <summary>
/// A study has the least format that can hold it, so one that uses nothing new stays open to the first release.
/// Protobuf ignores unknown fields, so a later one travels where that release will refuse it, and not merge its cells.
/// </summary>
public static class Formats
{
    public const int First = 1;

    /// <summary>Raise this when an older release could misread what a newer one stores.</summary>
    public const int Latest = 3;

    public static int Of(StudyData study) => Math.Max(First, study.Format);

    public static int NeededBy(StudyData study)
    {
        if (study.FixedSettings?.Revision() > StudyRevision.First)
        {
            return 3;
        }

        return Abilities.NeededBy(study).IsEmpty && study.Files.Count == 0 ? First : 2;
    }

    /// <summary>The first format is left at 0, so that the definition equals the one which the first release stored.</summary>
    internal static StudyData InLeastFormat(this StudyData study)
    {
        study.Format = NeededBy(study) is > First and var format ? format : 0;
        return study;
    }

    public static StudyEvent AsEvent(this StudyData study) => Of(study) == First ? new() { Defined = study } : new() { DefinedInLaterFormat = study };

    public static ControlRequest AsSubmission(this StudyData study) => Of(study) == First ? new() { Submit = study } : new() { SubmitInLaterFormat = study };

    public static StudyData? Definition(this StudyEvent happened) => happened.Defined ?? happened.DefinedInLaterFormat;

    public static StudyData? Submission(this ControlRequest request) => request.Submit ?? request.SubmitInLaterFormat;
}
