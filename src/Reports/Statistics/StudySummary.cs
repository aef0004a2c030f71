using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>All that the tables and figures show, from one pass over the trials.</summary>
internal sealed class StudySummary
{
    public StudySummary(StoredStudy stored)
    {
        Ledger = stored.Ledger;
        Rows = [.. stored.Series.Select(series => new SeriesSummary(series))];
        var rowOf = new Dictionary<Series, SeriesSummary>(Rows.Select(row => KeyValuePair.Create(row.Series, row)), ReferenceEqualityComparer.Instance);
        foreach (var trial in stored.Trials())
        {
            rowOf[trial.Series].Add(trial);
        }
    }

    public StudyLedger Ledger { get; }

    public Study Study => Ledger.Study;

    public IReadOnlyList<SeriesSummary> Rows { get; }
}
