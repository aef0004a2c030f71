using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>Accuracy and exact recovery along whatever the study varies.</summary>
internal static class RecoveryFigures
{
    private static readonly Subject Accuracy = new(
        "accuracy", "Accuracy of top-K recovery",
        "The mean share of the true top K that was found, with pointwise 95 % intervals.",
        new("share of the top K found", Range: (0, 1)));

    private static readonly Subject Exact = new(
        "exact-recovery", "Exact recovery of the top K",
        "The share of trials that found the whole top K, with pointwise 95 % Wilson intervals.",
        new("probability of exact recovery", Range: (0, 1)));

    public static IEnumerable<Figure> For(FigureSource source) =>
        Draw(source, Accuracy, row => (row.Accuracy.Value, new(Math.Max(0, row.Accuracy.Interval.Low), Math.Min(1, row.Accuracy.Interval.High))))
            .Concat(Draw(source, Exact, row => (row.Exact.Value, row.ExactInterval)));

    private static IEnumerable<Figure> Draw(FigureSource source, Subject subject, Func<SeriesSummary, (double Value, Interval Interval)> value)
    {
        List<Measure> measures = [.. source.Rows.Select(row => new Measure(row.Locate(), value(row).Value, value(row).Interval))];
        if (source.Study.Rule is SearchRule search && measures.Count > 0)
        {
            // A search's probes are many and small, and the thresholds are its result, so one page of them is enough.
            var facets = new Facets(new(search.Over, measures), source.Pens) { IsLog = true, Kind = CurveKind.Points, MostFigures = 1 };
            return facets.Figures(
                subject with { Caption = $"{subject.Caption} Each point is a probe of the search, and those far from the threshold have only ten trials." });
        }

        return Facets.Cover(subject, measures, source.Pens);
    }
}
