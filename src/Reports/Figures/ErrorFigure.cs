using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>The ℓ∞ error against the paper's rate, on which all cells should fall along one line.</summary>
internal static class ErrorFigure
{
    private const int MostPoints = 150;

    public static IEnumerable<Figure> For(FigureSource source)
    {
        // Where the MLE is often missing, the trials that have one are no fair sample.
        var error = source.Summary.Measures.IndexOf("linf");
        var rows = source.Rows.Where(row => error >= 0 && row.Series.Cell is { P: > 0, IsCountedByP: true })
            .Where(row => row.Means[error].Count > 1 && row.Means[error].Count >= 0.9 * row.Trials).ToList();
        if (rows.DistinctBy(Rate).Count() < 2)
        {
            return [];
        }

        var subject = new Subject(
            "linf-error", "Largest error of a score, against the paper's rate",
            "The mean ℓ∞ error of cells in which at least 90 % of the trials have one, with 95 % intervals. "
            + "The paper's bound is C·κ times the rate, and so has the guide's slope.",
            new("mean ℓ∞ error", IsLog: true));
        var groups = rows.GroupBy(row => source.Pens.Title(row.Locate(), source.Study.Keys.OfType<ModelKey>())).ToList();
        return Pages.Of(subject, "", groups, Draw);

        Panel Draw(IGrouping<string, SeriesSummary> rowsOfPanel)
        {
            var curves =
                from row in rowsOfPanel
                group row by source.Pens.NameOf(row.Locate().Along(source.Axes), GridKeys.Estimator) into own
                select new Curve(own.Key, source.Pens.Of(own.Select(row => row.Series.Estimator)), CurveKind.Points, Marks([.. own], error));
            var panel = new Panel(rowsOfPanel.Key, new("√(ln n / (npL))", IsLog: true), subject.Y) { Curves = [.. curves] };
            return SlopeGuide.AddTo(panel, "slope 1", rate => rate);
        }
    }

    private static double Rate(SeriesSummary row) =>
        Math.Sqrt(Math.Log(row.Series.Cell.N) / (row.Series.Cell.N * (double)row.Series.Cell.P * row.Series.Cell.L));

    private static List<Mark> Marks(List<SeriesSummary> rows, int error) =>
    [
        .. rows.OrderBy(Rate).Where((_, index) => index % ((rows.Count + MostPoints - 1) / MostPoints) == 0)
            .Select(row => new Measure(row.Locate(), row.Means[error].Value, row.Means[error].Interval, row.Shortfall)
                .MarkAt(Rate(row), row.Means[error].Value)),
    ];
}
