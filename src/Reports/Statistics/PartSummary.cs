using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>The statistics of one part of a study, from one pass over its trials.</summary>
internal sealed class PartSummary
{
    public PartSummary(StoredStudy stored, List<Point> points)
    {
        var (study, part) = (stored.Study, new StudyPart(stored, points));
        Rows = Array.ConvertAll(part.Series, series => new SeriesSummary(series));
        List<GridLine> lines = study.Rule is SearchRule ? [] : [.. GridLine.WithinSettings(GridKeys.L, Rows), .. GridLine.WithinSettings(GridKeys.Delta, Rows)];
        var paired = new PairedDifferences(Rows.Length);
        foreach (var trial in part.Trials())
        {
            Rows[trial.Series.Index].Add(trial);
            paired.Add(trial);
            if (trial.Status == TrialStatus.Failed)
            {
                Failures.Add(trial);
            }
        }

        Pairs = paired.Results();
        Thresholds = study.Rule is SearchRule rule ? [.. Searched(rule, part)] : [.. GridLine.Thresholds(lines, study)];
    }

    public SeriesSummary[] Rows { get; }

    public PairedCell[] Pairs { get; }

    /// <summary>Each with the place of its target in the study's list.</summary>
    public List<(int Target, Threshold Threshold)> Thresholds { get; }

    public Failures Failures { get; } = new();

    private IEnumerable<(int, Threshold)> Searched(SearchRule rule, StudyPart part)
    {
        var rowsOf = Rows.ToLookup(row => new SeriesKey(row.Series.Point.Cell, row.Series.Key.Estimator), row => row.Recoveries);
        return part.Searches.Select(each => (0, new Threshold(rule.Over, rule.Target, each.Search.Status, each.Search.Crossing, [.. rowsOf[each.Question]])));
    }
}
