using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>All that the tables and figures show, from one pass over the trials.</summary>
public sealed class StudySummary
{
    private const int MostCauses = 50;

    public StudySummary(StoredStudy stored)
    {
        Ledger = stored.Ledger;
        Rows = [.. stored.Series.Select(series => new SeriesSummary(series))];
        var rowOf = new Dictionary<Series, SeriesSummary>(Rows.Select(row => KeyValuePair.Create(row.Series, row)), ReferenceEqualityComparer.Instance);
        var lines = Study.Rule is SearchRule ? [] : GridLine.Of(Rows);
        var paired = new PairedDifferences();
        var failures = new Dictionary<string, (Problem Problem, (Cell, int) Last)>();
        foreach (var trial in stored.Trials())
        {
            var row = rowOf[trial.Series];
            row.Add(trial);
            paired.Add(row, trial);
            if (trial.Status == TrialStatus.Failed)
            {
                CountFailure(failures, trial);
            }
        }

        Paired = paired.Results();
        Problems = [.. failures.Values.Select(failure => failure.Problem).Concat(Ledger.SetAsideByCause())];
        Thresholds = Study.Rule is SearchRule search
            ? [.. Searched(search)]
            : [.. Study.Data.Targets.SelectMany(_ => lines, (target, line) => line.Threshold((double)Decimals.Parse(target)))];
        PowerLaws = PowerLaw.Fit(Thresholds);
    }

    public StudyLedger Ledger { get; }

    public Study Study => Ledger.Study;

    public IReadOnlyList<SeriesSummary> Rows { get; }

    internal IReadOnlyList<PairedDifference> Paired { get; }

    public IReadOnlyList<Threshold> Thresholds { get; }

    internal IReadOnlyList<PowerLaw> PowerLaws { get; }

    /// <summary>Trials that failed or were set aside, by cause.</summary>
    public IReadOnlyList<Problem> Problems { get; }

    private static void CountFailure(Dictionary<string, (Problem Problem, (Cell, int) Last)> failures, in TrialRow trial)
    {
        var cause = failures.Count < MostCauses || failures.ContainsKey(trial.Cause) ? trial.Cause : "other causes";
        var (problem, last) = failures.GetValueOrDefault(
            cause, (new() { Cause = cause, Cell = trial.Series.Cell.ToData(), Replicate = trial.Replicate }, default));
        problem.Count += last == (trial.Series.Cell, trial.Replicate) ? 0 : 1;
        failures[cause] = (problem, (trial.Series.Cell, trial.Replicate));
    }

    private IEnumerable<Threshold> Searched(SearchRule rule)
    {
        var rowsOf = Rows.ToLookup(row => rule.QuestionOf(row.Series.Key));
        return from question in Study.Questions
               let search = new Search(rule, question, Ledger)
               select new Threshold(rule.Over, rule.Target, search.Status, search.Crossing, [.. rowsOf[question]]);
    }
}
