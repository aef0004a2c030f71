namespace TopK.Coordinator.Scheduling;

/// <summary>The trials that a study's sampling rule wants, kept up to date as results are stored.</summary>
internal sealed class StudyDemand
{
    private readonly StudyLedger ledger;
    private readonly SchedulerOptions options;
    private readonly Dictionary<Cell, (CellWork Work, SettingQueue Setting)> cells = [];
    private readonly Dictionary<GraphSetting, SettingQueue> queues = [];
    private readonly HashSet<SeriesKey> questions;
    private readonly HashSet<Cell> stale = [];
    private readonly Dictionary<SeriesKey, (SettingQueue Setting, int Fits)> foreseen = [];

    public StudyDemand(StudyLedger ledger, SchedulerOptions options)
    {
        this.ledger = ledger;
        this.options = options;
        questions = [.. ledger.Study.Questions];
        stale.UnionWith(ledger.Study.Questions.SelectMany(Plan));
        Recount();
    }

    public Progress Progress { get; private set; }

    public IReadOnlyCollection<SettingQueue> Settings => queues.Values;

    /// <summary>The settings that may have open work, the next to be served first.</summary>
    public LinkedList<SettingQueue> Rotation { get; } = [];

    public SettingQueue? SettingOf(Cell cell) => queues.GetValueOrDefault(GraphSetting.Of(cell, ledger.Study.FixedSettings));

    /// <summary>Keeps trials from being issued, because their results are already here.</summary>
    public void Close(IEnumerable<SeriesKey> series, int from, int to)
    {
        foreach (var key in series)
        {
            cells.GetValueOrDefault(key.Cell).Work?.Find(key.Estimator)?.Open.Remove(from, to);
        }
    }

    /// <summary>Follows a change in the ledger to these series. The counts follow at the next <see cref="Recount"/>.</summary>
    public void Update(IReadOnlyList<SeriesKey> changed)
    {
        var rule = ledger.Study.Rule;
        var due = rule.IsAdaptive ? changed.Where(IsComplete).Select(rule.QuestionOf).Distinct().Where(questions.Contains).ToList() : [];
        stale.UnionWith(due.SelectMany(Plan).Concat(changed.Select(series => series.Cell)));
    }

    /// <summary>Once for each write and not for each event, so that a busy journal makes counting cheaper.</summary>
    public void Recount()
    {
        foreach (var (work, setting) in stale.Where(cells.ContainsKey).Select(cell => cells[cell]))
        {
            var change = work.Recount(ledger);
            setting.Progress += change;
            Progress += change;
        }

        stale.Clear();
    }

    public IEnumerable<SeriesSpan> PendingSpans(SettingQueue setting) =>
        from cell in setting.Cells
        from series in cell.Series
        from range in series.Pending(ledger).Ranges
        select new SeriesSpan { Cell = cell.Data, Estimator = series.Key.Estimator, From = range.From, To = range.To };

    private bool IsComplete(SeriesKey series) =>
        cells.GetValueOrDefault(series.Cell).Work?.Find(series.Estimator)?.Wanted.Except(ledger[series].Done).IsEmpty == true;

    private List<Cell> Plan(SeriesKey question)
    {
        var need = ledger.Study.Rule.TrialsFor(question, ledger);
        foreach (var demand in need.Ranges)
        {
            var (work, setting) = cells.TryGetValue(demand.Cell, out var known) ? known : Add(demand.Cell);
            work.Want(question.Estimator, demand.From, demand.To, ledger);
            setting.Turn ??= Rotation.AddLast(setting);
        }

        Foresee(question, cells[need.Ranges[^1].Cell].Setting, need.LikelyMore);
        return [.. need.Ranges.Select(demand => demand.Cell)];
    }

    /// <summary>Later stages are taken to cost what the present one does.</summary>
    private void Foresee(SeriesKey question, SettingQueue setting, int fits)
    {
        if (foreseen.Remove(question, out var before))
        {
            before.Setting.ForeseenFits -= before.Fits;
        }

        if (fits > 0)
        {
            foreseen[question] = (setting, fits);
            setting.ForeseenFits += fits;
        }
    }

    private (CellWork, SettingQueue) Add(Cell cell)
    {
        var key = GraphSetting.Of(cell, ledger.Study.FixedSettings);
        var setting = queues.TryGetValue(key, out var known) ? known : queues[key] = new(key, options);
        var work = new CellWork(cell);
        setting.Cells.Add(work);
        return cells[cell] = (work, setting);
    }
}
