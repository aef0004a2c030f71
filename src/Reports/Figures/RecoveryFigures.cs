using TopK.Reports.Drawing;
using TopK.Reports.Slices;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>Accuracy and exact recovery along whatever the study varies.</summary>
internal static class RecoveryFigures
{
    private static readonly Subject Accuracy = new(
        "accuracy", "Accuracy of top-K recovery",
        "The mean share of the true top K that was found, with pointwise 95 % intervals.",
        Quantity.Named("accuracy").Axis);

    private static readonly Subject Exact = new(
        "exact-recovery", "Exact recovery of the top K",
        "The share of trials that found the whole top K, with pointwise 95 % Wilson intervals.",
        Quantity.Named("exact").Axis);

    public static IEnumerable<Figure> For(FigureSource source) =>
        Draw(source, Accuracy, Quantity.Named("accuracy").OfRow!).Concat(Draw(source, Exact, Quantity.Named("exact").OfRow!));

    private static IEnumerable<Figure> Draw(FigureSource source, Subject subject, Func<SeriesSummary, (double Value, Interval Interval)> value)
    {
        List<Measure> measures = [.. source.Rows.Select(row => new Measure(row.Locate(), value(row).Value, value(row).Interval, row.Shortfall))];
        if (source.Study.Rule.Over is { } over && measures.Count > 0)
        {
            var facets = Facets.Arrange(new(over, measures), source.Pens).AsPointsOnLogAxis();
            return facets.Figures(
                subject with { Caption = $"{subject.Caption} Each point is a probe of the search, and those far from the threshold have only ten trials." });
        }

        return Facets.Cover(subject, measures, source.Pens);
    }
}
