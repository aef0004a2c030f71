using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>What each estimator gains or loses against the plain MLE. Curves side by side hide that, since their errors are mostly shared.</summary>
internal static class PairedFigure
{
    private const string UsualBaseline = "mle";

    public static IEnumerable<Figure> For(StudySummary summary)
    {
        // The probes of a search seldom coincide.
        if (summary.Study.Rule is SearchRule)
        {
            return [];
        }

        var baseline = summary.Study.Estimators.Contains(UsualBaseline) ? UsualBaseline : summary.Study.Estimators[0];
        List<Measure> measures = [.. summary.Paired.Where(pair => pair is { Metric: "accuracy", Difference.Count: > 1 }).Select(pair => Against(baseline, pair)).OfType<Measure>()];
        var subject = new Subject(
            "paired-accuracy", $"Accuracy against {baseline}, on the same trials",
            "Mean paired differences. The 95 % intervals of an estimator hold for all its cells at once.", new($"accuracy less that of {baseline}"));
        return Sweep.Cover(measures).SelectMany((sweep, index) =>
            new Facets(sweep, summary.Study).Figures(subject.Along(sweep, isFirst: index == 0), (panel, inPanel) => panel with
            {
                Curves = [.. panel.Curves, new("", 0, CurveKind.Guide, [.. inPanel.Select(measure => measure.At.Number(sweep.Key)).Distinct().Order().Select(x => new Mark(x, 0))])],
            }));
    }

    private static Measure? Against(string baseline, PairedDifference pair)
    {
        Location At(string estimator) => pair.Series.Locate() with { Estimator = estimator };
        return pair.Versus == baseline ? new(At(pair.Series.Estimator), pair.Difference.Value, pair.Simultaneous)
            : pair.Series.Estimator == baseline ? new(At(pair.Versus), -pair.Difference.Value, new(-pair.Simultaneous.High, -pair.Simultaneous.Low))
            : null;
    }
}
