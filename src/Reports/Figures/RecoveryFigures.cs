using TopK.Reports.Drawing;
using TopK.Reports.Slices;

namespace TopK.Reports.Figures;

/// <summary>Accuracy and exact recovery along whatever the study varies.</summary>
internal static class RecoveryFigures
{
    private static readonly Subject Accuracy = new(
        "accuracy", "Accuracy of top-K recovery",
        "The mean share of the true top K that was found, with pointwise 95 % intervals.",
        Quantity.Accuracy.Axis);

    private static readonly Subject Exact = new(
        "exact-recovery", "Exact recovery of the top K",
        "The share of trials that found the whole top K, with pointwise 95 % Wilson intervals.",
        Quantity.Exact.Axis);

    public static IEnumerable<Figure> For(FigureSource source) =>
        source.Study.HasTop ? Draw(source, Accuracy, Quantity.Accuracy).Concat(Draw(source, Exact, Quantity.Exact)) : [];

    /// <summary>One for each metric that the study asked for beyond the usual ones, and each extra. With no top, the usual ones are the result.</summary>
    public static IEnumerable<Figure> OfOtherMetrics(FigureSource source) =>
        from metric in source.Summary.Measures.All
        where !metric.IsUsual || !source.Study.HasTop || IsAskedForAndNotDrawn(metric, source.Study)
        let quantity = Quantity.AllOf(source.Summary.Measures).First(quantity => quantity.Name == metric.Column)
        let name = $"metric-{metric.Spec?.Kind ?? metric.Column}"
        from figure in Draw(source, new(name, metric.Column, "The mean where it is defined, with pointwise 95 % intervals.", quantity.Axis), quantity)
        select figure;

    /// <summary>Of the usual errors, only ℓ∞ has a figure of its own.</summary>
    private static bool IsAskedForAndNotDrawn(Metric metric, Study study) => metric.Column == "l2" && !study.Recording.Covers(Recording.Usual);

    private static IEnumerable<Figure> Draw(FigureSource source, Subject subject, Quantity quantity)
    {
        List<Measure> measures = [.. source.Rows.Select(quantity.OfRow!).Select(source.OnAxes).Where(measure => double.IsFinite(measure.Value))];
        if (source.Study.Rule.Over is { } over && measures.Count > 0)
        {
            var facets = Facets.Arrange(new(over, measures), source.Pens).AsPointsOnLogAxis();
            return facets.Figures(
                subject with { Caption = $"{subject.Caption} Each point is a probe of the search, and those far from the threshold have only ten trials." });
        }

        return Facets.Cover(subject, measures, source.Pens);
    }
}
