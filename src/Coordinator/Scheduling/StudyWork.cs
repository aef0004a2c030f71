using TopK.Studies.Sampling;

namespace TopK.Coordinator.Scheduling;

/// <summary>Owns the trials that a study's sampling rule wants, and keeps them up to date as results are stored.</summary>
internal sealed class StudyWork
{
    private readonly StudyLedger ledger;
    private readonly Func<Cell, long> trialBytes;
    private readonly Dictionary<Cell, CellWork> cells = [];
    private readonly Dictionary<GraphSetting, GraphWork> graphs = [];
    private readonly Rotation<GraphWork> turns = new();
    private readonly HashSet<CellWork> uncounted = [];
    private readonly Dictionary<SeriesKey, (GraphWork Graphs, int Fits)> likelyMore = [];

    // Every status asks for these, on the scheduler's thread.
    private (List<CauseCount> Problems, List<CauseCount> Warnings)? causes;

    public StudyWork(StudyLedger ledger, Func<Cell, long> trialBytes)
    {
        (this.ledger, this.trialBytes) = (ledger, trialBytes);
        foreach (var (question, wanted) in WantedAtFirst())
        {
            Plan(question, wanted);
        }

        Recount();
        uncounted.TrimExcess();
    }

    public Progress Progress { get; private set; }

    public IReadOnlyCollection<GraphWork> Graphs => graphs.Values;

    public bool MayHaveOpenWork => !turns.IsEmpty;

    /// <summary>The fits that the rule is likely to ask for after the pending ones. They are taken to cost what the present stage does.</summary>
    public IReadOnlyCollection<(GraphWork Graphs, int Fits)> LikelyMore => likelyMore.Values;

    /// <summary>Of the wanted trials that failed or were set aside, and of those that warned.</summary>
    public (List<CauseCount> Problems, List<CauseCount> Warnings) Causes => causes ??= CountCauses();

    private Study Study => ledger.Study;

    public GraphWork? GraphsOf(Cell cell) => graphs.GetValueOrDefault(GraphSetting.Of(cell, Study.Settings));

    /// <summary>The graph settings with open work, from the one whose turn it is.</summary>
    public IEnumerable<GraphWork> InTurn()
    {
        foreach (var setting in turns.InTurn())
        {
            if (setting.HasOpenWork)
            {
                yield return setting;
            }
            else
            {
                turns.Remove(setting);
            }
        }
    }

    /// <summary>Cuts a batch, and gives the turn to the next setting.</summary>
    public Batch? Cut(GraphWork setting, int? oldestJob, BatchSizer sizer)
    {
        var batch = setting.Cut(oldestJob, sizer);
        if (batch is not null)
        {
            turns.SendToBack(setting);
        }

        return batch;
    }

    /// <summary>Keeps trials from being issued, because their results are here or they are set aside.</summary>
    public void Close(SeriesTrials trials) => cells.GetValueOrDefault(trials.Series.Cell)?.Close(trials.Series.Estimator, trials.Replicates);

    /// <summary>Asks the rule again about series that changed in the ledger. The counts change at the next <see cref="Recount"/>.</summary>
    public void Update(IReadOnlyList<SeriesKey> changed)
    {
        var wanted = changed.Where(series => cells.ContainsKey(series.Cell)).ToList();
        uncounted.UnionWith(wanted.Select(series => cells[series.Cell]));
        if (Study.Rule.IsAdaptive)
        {
            var complete = wanted.Where(series => cells[series.Cell].IsComplete(series.Estimator, ledger));
            complete.Select(Study.Rule.QuestionOf).Distinct().ToList().ForEach(question => Plan(question, Study.Rule.TrialsFor(question, ledger.Results)));
        }
    }

    /// <summary>Once for each write and not for each event, so that a busy journal makes counting cheaper.</summary>
    public void Recount()
    {
        foreach (var cell in uncounted)
        {
            Progress += cell.Graphs.Recount(cell, ledger);
        }

        if (uncounted.Count > 0)
        {
            causes = null;
        }

        uncounted.Clear();
        Invariant.Assert(Progress is { Pending: >= 0, SetAside: >= 0 } && Progress.Failed <= Progress.Total, "a study's counts add up");
    }

    public RangeSet Pending(SeriesKey series) =>
        cells.TryGetValue(series.Cell, out var cell) ? cell.Pending(series.Estimator, ledger) : default;

    public IEnumerable<SeriesTrials> PendingOf(GraphWork setting) =>
        from cell in setting.Cells
        from series in cell.Pending(ledger)
        select new SeriesTrials(new(cell.Cell, series.Estimator), series.Replicates);

    /// <summary>Points take their turns in a scattered order, so that a study which is cut short has some of every curve.</summary>
    private IEnumerable<(SeriesKey Question, WantedTrials Wanted)> WantedAtFirst()
    {
        const int ParallelFrom = 256;
        var questions = Scatter.Of(Study.Points).SelectMany(point => point.Estimators, (point, estimator) => new SeriesKey(point.Cell, estimator));
        (SeriesKey, WantedTrials) Ask(SeriesKey question) => (question, Study.Rule.TrialsFor(question, ledger.Results));

        // Replaying searches is most of a campaign's recovery, and only reads the ledger.
        var isWorthThreads = Study.Rule.ChoosesCells && Study.Points.Length * Study.Estimators.Length >= ParallelFrom;
        return isWorthThreads ? questions.Chunk(4096).SelectMany(chunk => chunk.AsParallel().AsOrdered().Select(Ask).ToList()) : questions.Select(Ask);
    }

    private (List<CauseCount>, List<CauseCount>) CountCauses()
    {
        var wanted = ledger.Results.TroubledSeries
            .Select(series => new SeriesTrials(series, cells.GetValueOrDefault(series.Cell)?.Wanted(series.Estimator) ?? default));
        var troubles = new Troubles(ledger.Results, wanted);
        return (Troubles.Total(troubles.Failures.Concat(troubles.LabelledSetAside)), Troubles.Total(troubles.Warnings));
    }

    private void Plan(SeriesKey question, WantedTrials wanted)
    {
        foreach (var range in wanted.Ranges)
        {
            var cell = WorkOf(range.Cell);
            cell.Want(question.Estimator, RangeSet.Of(range.From, range.To), ledger);
            uncounted.Add(cell);
            if (cell.HasOpenWork)
            {
                turns.Add(cell.Graphs);
            }
        }

        if (wanted.LikelyMore > 0)
        {
            likelyMore[question] = (WorkOf(wanted.Ranges[^1].Cell).Graphs, wanted.LikelyMore);
        }
        else
        {
            likelyMore.Remove(question);
        }
    }

    private CellWork WorkOf(Cell cell)
    {
        if (cells.TryGetValue(cell, out var known))
        {
            return known;
        }

        var setting = GraphSetting.Of(cell, Study.Settings);
        if (!graphs.TryGetValue(setting, out var shared))
        {
            graphs[setting] = shared = new(setting, trialBytes(cell));
        }

        return cells[cell] = shared.Add(cell);
    }
}
