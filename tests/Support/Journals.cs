using TopK.Coordinator.Scheduling;

namespace TopK.Tests.Support;

internal static class Journals
{
    public static List<StudyEvent> Events(this Append append) => [.. append.Records.Select(record => record.Parse())];

    public static IEnumerable<JournalRecord> Records(this IEnumerable<StudyEvent> events) => events.Select((happened, index) => JournalRecord.Of(happened, index + 1));
}
