using Google.Protobuf;

namespace TopK.Coordinator.Scheduling;

/// <summary>What the scheduler asks of the world. It does no I/O itself.</summary>
internal abstract record Effect;

internal sealed record Send(string Worker, IMessage Message) : Effect;

internal sealed record Reply(object Client, ControlReply Message) : Effect;

/// <summary>Write the records as one unit, then call <see cref="Scheduler.Stored"/>.</summary>
internal sealed record Append(string Study, IReadOnlyList<JournalRecord> Records) : Effect;

/// <summary>It is of records that are all stored, and nothing depends on its being saved.</summary>
internal sealed record TakeSnapshot(string Study, PackedSnapshot Snapshot) : Effect;

/// <summary>Store that the study is deleted, in one short write, then call <see cref="Scheduler.Marked"/>.</summary>
internal sealed record MarkDeleted(string Study) : Effect;

/// <summary>Remove all that is left of a marked study, then call <see cref="Scheduler.Erased"/>.</summary>
internal sealed record Erase(string Study) : Effect;

/// <summary>Post it, then call <see cref="Scheduler.Notified"/>.</summary>
internal sealed record Notify(string Study, Notice Notice) : Effect;

internal sealed record WorkerJoined(string Name, int Threads) : Effect;

internal sealed record WorkerRefused(string Name, string Cause) : Effect;

/// <param name="Cause">Null if the worker left in good order.</param>
internal sealed record WorkerDeparted(string Worker, string Name, string? Cause) : Effect;

internal sealed record BatchRetried(string Study, ulong Batch, long Trials, string Cause) : Effect;

internal sealed record BatchStored(string Study, ulong Batch, long Trials) : Effect;

internal sealed record BatchDiscarded(string Study, ulong Batch, string Cause) : Effect;

internal sealed record TrialsSetAside(string Study, string Cause) : Effect;
