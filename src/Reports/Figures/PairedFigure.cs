using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>What each estimator gains or loses against the plain MLE. Curves side by side hide that, since their errors are mostly shared.</summary>
internal static class PairedFigure
{
    private const string UsualBaseline = "mle";

    public static IEnumerable<Figure> For(FigureSource source)
    {
        // The probes of a search seldom coincide.
        if (source.Study.Rule.ChoosesCells)
        {
            return [];
        }

        var baseline = BaselineOf(source.Study);
        List<Measure> measures =
        [
            .. from pair in Against(baseline, source.Paired)
               where pair is { Metric: "accuracy", Difference.Count: > 1 }
               select source.OnAxes(source.MeasureOf(pair)),
        ];
        var subject = new Subject(
            "paired-accuracy", $"Accuracy against {baseline}, on the same trials",
            "Mean paired differences. The 95 % intervals of an estimator hold for all its cells at once.", new($"accuracy less that of {baseline}"));
        return Facets.Cover(subject with { Level = 0 }, measures, source.Pens);
    }

    public static string BaselineOf(Study study) => study.EstimatorNames.Contains(UsualBaseline) ? UsualBaseline : study.EstimatorNames[0];

    public static IEnumerable<PairedDifference> Against(string baseline, IEnumerable<PairedDifference> pairs) =>
        pairs.Where(pair => pair.Versus == baseline || pair.Estimator == baseline).Select(pair => pair.Versus == baseline ? pair : pair.Reversed());
}
