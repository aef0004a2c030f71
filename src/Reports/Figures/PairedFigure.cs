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
        if (source.Study.Rule is SearchRule)
        {
            return [];
        }

        var baseline = source.Study.EstimatorNames.Contains(UsualBaseline) ? UsualBaseline : source.Study.EstimatorNames[0];
        List<Measure> measures =
            [.. source.Paired.Where(pair => pair is { Metric: "accuracy", Difference.Count: > 1 }).Select(pair => Against(baseline, pair)).OfType<Measure>()];
        var subject = new Subject(
            "paired-accuracy", $"Accuracy against {baseline}, on the same trials",
            "Mean paired differences. The 95 % intervals of an estimator hold for all its cells at once.", new($"accuracy less that of {baseline}"));
        return Facets.Cover(subject with { Level = 0 }, measures, source.Pens);
    }

    private static Measure? Against(string baseline, PairedDifference pair)
    {
        Location At(string estimator) => pair.Series.Locate() with { Estimator = estimator };
        if (pair.Versus == baseline)
        {
            return new(At(pair.Series.Estimator), pair.Difference.Value, pair.Simultaneous);
        }

        var reversed = new Interval(-pair.Simultaneous.High, -pair.Simultaneous.Low);
        return pair.Series.Estimator == baseline ? new(At(pair.Versus), -pair.Difference.Value, reversed) : null;
    }
}
