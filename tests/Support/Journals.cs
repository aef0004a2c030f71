using TopK.Coordinator.Scheduling;

namespace TopK.Tests.Support;

internal static class Journals
{
    public static List<StudyEvent> Events(this Append append) => [.. append.Records.Select(record => record.Parse())];

    /// <summary>The first is the definition, which names the study.</summary>
    public static JournalRecord Record(this List<StudyEvent> events, long position) => JournalRecord.Of(events[(int)position - 1], events[0].Defined.Name, position);

    public static IEnumerable<JournalRecord> Records(this List<StudyEvent> events) => Enumerable.Range(1, events.Count).Select(position => events.Record(position));
}
