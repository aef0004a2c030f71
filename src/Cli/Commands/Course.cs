namespace TopK.Cli.Commands;

/// <summary>A study as a run found it, and as it left it.</summary>
internal sealed record Course(StudyStatus First, StudyStatus Last, TimeSpan Took = default);
