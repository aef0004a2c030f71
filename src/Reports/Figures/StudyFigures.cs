using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

internal static class StudyFigures
{
    /// <summary>Every figure that the study's design supports, the answer to its question first. Each is made when it is asked for.</summary>
    public static IEnumerable<Figure> For(StudySummary summary, GraphSource graphs)
    {
        Func<IEnumerable<Figure>> complexity = () => ComplexityFigures.For(summary), recovery = () => RecoveryFigures.For(summary);
        var isSearch = summary.Study.Rule is SearchRule;
        Func<IEnumerable<Figure>>[] parts =
        [
            isSearch ? complexity : recovery,
            isSearch ? recovery : complexity,
            () => PairedFigure.For(summary),
            () => PhaseFigure.For(summary),
            () => ErrorFigure.For(summary),
            () => GraphFigures.Reweighting(summary),
            () => GraphFigures.Adjacency(summary, graphs),
        ];
        return parts.SelectMany(part => part());
    }
}
