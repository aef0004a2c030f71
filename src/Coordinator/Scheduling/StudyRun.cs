namespace TopK.Coordinator.Scheduling;

/// <summary>Owns one study's ledger. It decides the study's events, and acts on each only after the journal has it.</summary>
internal sealed class StudyRun
{
    private readonly StudyLedger ledger;
    private readonly SchedulerContext context;
    private readonly WriteQueue writes;
    private readonly HashSet<ulong> unstoredBatches = [];

    public StudyRun(RecoveredStudy recovered, SchedulerContext context)
    {
        (Name, ledger, Defect, this.context) = (recovered.Name, recovered.Ledger, recovered.Defect, context);
        writes = new(Name, ledger, context.Options, context.Effects);
        writes.Resume(recovered);
        Deletion = recovered.IsDeleted ? new(Name, context, isMarked: true) : null;
        if (!ledger.IsDefined)
        {
            return;
        }

        Settings = ledger.Study.Settings;
        OpenQueue();
    }

    public string Name { get; }

    /// <summary>Those of its first definition, from the moment that is accepted.</summary>
    public FixedSettings? Settings { get; private set; }

    /// <summary>Why its journal cannot be read, if it cannot.</summary>
    public string? Defect { get; }

    /// <summary>Whether clients see it.</summary>
    public bool Exists => !IsDeleting && (Queue is not null || Defect is not null);

    /// <summary>Null until its first definition is stored, and again once it is being deleted.</summary>
    public StudyQueue? Queue { get; private set; }

    /// <summary>That of the queue.</summary>
    public LossPolicy? Losses { get; private set; }

    public Deletion? Deletion { get; private set; }

    public bool IsDeleting => Deletion is not null;

    /// <summary>Whether the ledger holds all that has been decided.</summary>
    public bool IsIdle => writes.IsIdle;

    public bool HasStored(StudyDefinition definition) => ledger.IsDefined && ledger.Study.Definition.Equals(definition);

    public void Define(StudyDefinition definition, Action then)
    {
        Settings ??= definition.Settings;
        var isCurrent = writes.IsIdle && HasStored(definition);
        var changesNothing = isCurrent && !ledger.Outline.IsPaused && ledger.Outline.SetAside.IsEmpty;
        if (changesNothing && writes.HasWritten)
        {
            then();
            return;
        }

        // With a write in flight, the ledger may not show the definition that this one will follow.
        var sharesFiles = writes.IsIdle && ledger.IsDefined && !definition.Files.IsEmpty;
        Write(new() { Defined = sharesFiles ? definition.ToData().Beside(ledger.Study.Definition) : definition.ToData() }, () =>
        {
            if (!changesNothing)
            {
                RenewQueue();
            }

            then();
        });
    }

    public void RetryFailed(Action then)
    {
        if (IsDeleting || !ledger.Tallies.HasFailures)
        {
            then();
            return;
        }

        Write(new() { Retried = true }, () =>
        {
            RenewQueue();
            then();
        });
    }

    public void SetPaused(bool paused, Action then) => Write(new() { Paused = paused }, then);

    public void Delete(object client)
    {
        DropQueue();
        Deletion ??= new(Name, context);
        Deletion.Answer(client);
        AdvanceDeletion();
    }

    public void AdvanceDeletion()
    {
        if (writes.IsIdle)
        {
            Deletion?.Advance();
        }
    }

    public void Stored()
    {
        writes.Stored();
        Queue?.Work.Recount();
        AdvanceDeletion();
    }

    public void Record(BatchResult result, Worker? worker)
    {
        if (unstoredBatches.Contains(result.BatchId))
        {
            return;
        }

        var (series, from, to) = (result.Series().ToList(), result.From, result.From + result.Count);
        if (Queue is null || !ledger.Study.Recording.IsJustThatOf(result) || ledger.Tallies.Holds(series, from, to))
        {
            context.Acknowledge(result);
            return;
        }

        if (Queue.Find(result.BatchId) is { } job)
        {
            Queue.Close(job);
        }

        Queue.Work.GraphsOf(series[0].Cell)?.Cost.Record(result);
        unstoredBatches.Add(result.BatchId);
        worker?.ResultQueued();
        WriteAbout(series.ConvertAll(key => new SeriesTrials(key, RangeSet.Of(from, to))), new() { Recorded = result }, () =>
        {
            unstoredBatches.Remove(result.BatchId);
            worker?.ResultStored();
            Losses?.Note(result);
            context.Acknowledge(result);
            context.Effects.Add(new BatchStored(Name, result.BatchId, (long)result.Count * result.Cells.Count));
        });
    }

    private void SetAside(IEnumerable<SeriesTrials> ofOneSetting, string cause)
    {
        if (ofOneSetting.Where(trials => !trials.Replicates.IsEmpty).ToList() is [_, ..] all)
        {
            var decision = new SetAside { Cause = cause, Spans = { all.Select(trials => trials.ToSpan()) } };
            WriteAbout(all, new() { SetAside = decision }, () => context.Effects.Add(new TrialsSetAside(Name, cause)));
        }
    }

    /// <summary>Writes an event that ends the need for some trials of one graph setting.</summary>
    private void WriteAbout(List<SeriesTrials> trials, StudyEvent happened, Action then)
    {
        void Close() => trials.ForEach(each => Queue?.Work.Close(each));

        // A failed write restarts the scheduler, so the trials can be closed before they are stored.
        Close();
        Write(happened, () =>
        {
            // Meanwhile a new definition or a further stage may have opened them. One with other metrics needs them still.
            if (happened.Recorded is null || ledger.Study.Recording.IsJustThatOf(happened.Recorded))
            {
                Close();
                var (from, to) = (trials.Min(each => each.Replicates.First.From), trials.Max(each => each.Replicates.Bounds[^1]));
                Queue?.Update(trials.ConvertAll(each => each.Series), from, to);
            }

            then();
        });
    }

    private void Write(StudyEvent happened, Action then)
    {
        Invariant.Assert(!IsDeleting && Defect is null, "nothing is written to a study that is unreadable or being deleted");
        happened.UnixMilliseconds = context.UnixMilliseconds;
        writes.Write(happened, then);
    }

    /// <summary>A new queue takes back the batches that workers hold.</summary>
    private void RenewQueue()
    {
        if (!IsDeleting)
        {
            DropQueue();
            OpenQueue();
        }
    }

    private void OpenQueue()
    {
        Queue = new(ledger, context);
        Losses = new(Queue, context, SetAside);
    }

    private void DropQueue()
    {
        Queue?.RemoveAll();
        (Queue, Losses) = (null, null);
    }
}
