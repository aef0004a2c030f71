namespace TopK.Studies.Ledger;

/// <summary>The fold of a study's events. The coordinator and the reports use the same one, so they cannot disagree.</summary>
public sealed class StudyLedger
{
    private const int MaxCauses = 50;

    private readonly Dictionary<SeriesKey, Tally> tallies = [];
    private readonly Dictionary<string, Problem> failures = [];
    private readonly List<SetAside> setAside = [];
    private readonly SortedSet<int> revisions = [];
    private readonly SortedSet<string> runtimes = new(StringComparer.Ordinal);
    private Study? study;
    private int format;

    public StudyLedger()
    {
    }

    /// <summary>For counting some of a study's results, by <see cref="Count"/>.</summary>
    public StudyLedger(Study study) => this.study = study;

    public StudyLedger(PackedSnapshot packed)
    {
        var snapshot = packed.Head;
        format = snapshot.Format <= Formats.Latest
            ? snapshot.Format
            : throw new UnreadableStudyException($"The study holds results of format {snapshot.Format}. Use a newer release of topk.");
        study = Read(snapshot.Study, earlier: null);
        IsPaused = snapshot.Paused;
        Created = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.CreatedUnixMilliseconds);
        Updated = DateTimeOffset.FromUnixTimeMilliseconds(snapshot.UpdatedUnixMilliseconds);
        ComputeSeconds = snapshot.ComputeSeconds;
        revisions = [.. snapshot.Revisions];
        runtimes.UnionWith(snapshot.Runtimes);
        failures = snapshot.Failures.ToDictionary(failure => failure.Cause, failure => failure.Clone());
        tallies.EnsureCapacity(packed.TallyCount);
        CellData? lastData = null;
        Cell? cell = null;
        foreach (var data in packed.Tallies())
        {
            (cell, lastData) = (data.Cell.Equals(lastData) ? cell! : CellOf(data.Cell), data.Cell);
            tallies[new(cell, string.Intern(data.Estimator))] = new(data);
        }

        foreach (var trials in snapshot.SetAside)
        {
            Apply(trials);
        }
    }

    public bool IsDefined => study is not null;

    public Study Study => study ?? throw new InvalidOperationException("The journal holds no definition of its study.");

    public bool IsPaused { get; private set; }

    public DateTimeOffset Created { get; private set; }

    public DateTimeOffset Updated { get; private set; }

    public double ComputeSeconds { get; private set; }

    public IReadOnlySet<int> Revisions => revisions;

    /// <summary>What has run users' code, such as "numpy 2.1.0".</summary>
    public IReadOnlySet<string> Runtimes => runtimes;

    public IReadOnlyCollection<Problem> Failures => failures.Values;

    public IReadOnlyList<SetAside> SetAside => setAside;

    public Tally this[SeriesKey series] => tallies.GetValueOrDefault(series) ?? Tally.Empty;

    public bool Holds(IEnumerable<SeriesKey> series, int from, int to) => series.All(key => this[key].Done.Covers(from, to));

    /// <summary>The trials that are set aside and still have no result, each under the first cause given for it.</summary>
    public List<Problem> SetAsideByCause()
    {
        var problems = new Dictionary<string, Problem>();
        var counted = new Dictionary<CellData, RangeSet>();
        foreach (var (cause, span) in setAside.SelectMany(trials => trials.Spans, (trials, span) => ($"set aside: {trials.Cause}", span)))
        {
            counted.TryAdd(span.Cell, new());
            var missing = RangeSet.Of(span.From, span.To).Except(this[new(Cell.From(span.Cell), span.Estimator)].Done).Except(counted[span.Cell]);
            if (!missing.IsEmpty)
            {
                counted[span.Cell] = counted[span.Cell].Union(missing);
                problems.TryAdd(cause, new() { Cause = cause, Cell = span.Cell, Replicate = missing.First.From });
                problems[cause].Count += missing.Count;
            }
        }

        return [.. problems.Values];
    }

    public void Apply(StudyEvent happened)
    {
        if (!IsDefined && happened.KindCase != StudyEvent.KindOneofCase.None && happened.Definition() is null)
        {
            throw new UnreadableStudyException("The study's journal does not start with its definition.");
        }

        Updated = DateTimeOffset.FromUnixTimeMilliseconds(happened.UnixMilliseconds);
        Created = IsDefined ? Created : Updated;
        switch (happened.KindCase)
        {
            case StudyEvent.KindOneofCase.Defined or StudyEvent.KindOneofCase.DefinedInLaterFormat:
                Apply(happened.Definition()!);
                break;
            case StudyEvent.KindOneofCase.Recorded:
                Apply(happened.Recorded);
                break;
            case StudyEvent.KindOneofCase.Paused:
                IsPaused = happened.Paused;
                break;
            case StudyEvent.KindOneofCase.SetAside:
                Apply(happened.SetAside);
                break;
            default:
                throw new UnreadableStudyException("The store holds an event that this release does not know. Use a newer release of topk.");
        }
    }

    /// <summary>Takes in one series of a batch, and nothing else of it.</summary>
    public void Count<T>(SeriesKey series, int from, in T results) where T : struct, ITrialOutcomes => TallyFor(series).Record(from, results, series.Cell.K);

    public PackedSnapshot ToSnapshot() => PackedSnapshot.Pack(SnapshotHead(), Tallies);

    private StudySnapshot SnapshotHead() => new()
    {
        Study = Study.Data,
        Format = format,
        Paused = IsPaused,
        CreatedUnixMilliseconds = Created.ToUnixTimeMilliseconds(),
        UpdatedUnixMilliseconds = Updated.ToUnixTimeMilliseconds(),
        ComputeSeconds = ComputeSeconds,
        Revisions = { revisions },
        Runtimes = { runtimes },
        SetAside = { setAside },
        Failures = { failures.Values.Select(failure => failure.Clone()) },
    };

    private static Study Read(StudyData definition, Study? earlier) => DefinitionCheck.ObjectionButForSizes(definition) is { } objection
        ? throw new UnreadableStudyException($"The store holds a definition that this release cannot use: {objection}.")
        : new(definition, earlier);

    private void Apply(StudyData definition)
    {
        study = Read(definition.FilledFrom(study?.Data), earlier: study);
        format = Math.Max(format, definition.Format);
        IsPaused = false;
        setAside.Clear();

        // An edit may have mended them.
        failures.Values.Where(failure => failure.Files.Any(id => study.Data.FileWith(id) is null)).ToList().ForEach(failure => failures.Remove(failure.Cause));
        foreach (var tally in tallies.Values)
        {
            tally.SetAside = default;
        }
    }

    private void Apply(BatchResult batch)
    {
        revisions.Add(batch.Revision);
        runtimes.UnionWith(batch.Runtimes);
        ComputeSeconds += batch.GraphSeconds + batch.FitSeconds;
        foreach (var results in batch.Cells)
        {
            var cell = CellOf(results.Cell);
            Dictionary<(int Replicate, int Cause), string>? failed = null;
            foreach (var series in results.Series)
            {
                var failures = TallyFor(new(cell, series.Estimator)).Record(batch.From, new ParsedOutcomes(series), cell.K);
                foreach (var replicate in failures.IsEmpty ? [] : failures.Members)
                {
                    (failed ??= []).TryAdd((replicate, series.Hits[replicate - batch.From]), series.Estimator);
                }
            }

            failed?.ToList().ForEach(trial => CountFailure(batch.Causes[trial.Key.Cause], new(cell, trial.Value), trial.Key.Replicate));
        }

        foreach (var trials in batch.Causes.Count > 0 ? batch.TrialsSetAside() : [])
        {
            Apply(trials);
        }
    }

    private void Apply(SetAside trials)
    {
        setAside.Add(trials);
        foreach (var span in trials.Spans)
        {
            var tally = TallyFor(new(Cell.From(span.Cell), span.Estimator));
            tally.SetAside = tally.SetAside.Union(RangeSet.Of(span.From, span.To).Except(tally.Done));
        }
    }

    private void CountFailure(string cause, SeriesKey series, int replicate)
    {
        cause = failures.Count < MaxCauses || failures.ContainsKey(cause) ? cause : "other causes";
        if (!failures.TryGetValue(cause, out var failure))
        {
            failures[cause] = failure = new() { Cause = cause, Cell = series.Cell.ToData(), Replicate = replicate, Files = { series.Files } };
        }

        failure.Count++;
    }

    private IEnumerable<TallyData> Tallies()
    {
        (Cell? Cell, CellData Data) last = default;
        foreach (var ((cell, estimator), tally) in tallies)
        {
            last = cell == last.Cell ? last : (cell, cell.ToData());
            yield return tally.ToData(last.Data, estimator);
        }
    }

    /// <summary>The study's own object for a cell where it has one, so that the cell is held once.</summary>
    private Cell CellOf(CellData data)
    {
        var cell = Cell.From(data);
        return Study.Find(cell)?.Cell ?? cell;
    }

    private Tally TallyFor(SeriesKey series) =>
        tallies.TryGetValue(series, out var tally) ? tally : tallies[new(series.Cell, string.Intern(series.Estimator))] = new();
}
