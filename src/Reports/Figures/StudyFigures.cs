using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

internal static class StudyFigures
{
    /// <summary>Every figure that the study's design supports, the answer to its question first.</summary>
    public static List<Figure> For(StudySummary summary, IModelFacts models)
    {
        List<Figure> complexity = [.. ComplexityFigures.For(summary, models)], recovery = [.. RecoveryFigures.For(summary)];
        return
        [
            .. summary.Study.Rule is SearchRule ? complexity.Concat(recovery) : recovery.Concat(complexity),
            .. PhaseFigure.For(summary),
            .. ErrorFigure.For(summary),
            .. GraphFigures.Reweighting(summary),
            .. GraphFigures.Adjacency(summary, models),
        ];
    }
}
