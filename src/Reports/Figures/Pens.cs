using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>Gives each estimator one colour in all of a study's figures, and its theory the same one, dashed.</summary>
internal sealed class Pens(IEnumerable<string> estimators)
{
    private const string TheorySuffix = "-theory";

    private readonly List<string> colours = [.. estimators.Select(Predicted).Distinct()];

    public static bool IsTheory(string estimator) => ModelSpec.KindOf(estimator).EndsWith(TheorySuffix, StringComparison.Ordinal);

    public static string TheoryOf(string estimator) => estimator.Insert(ModelSpec.KindOf(estimator).Length, TheorySuffix);

    public Pen Of(string estimator) => new(colours.IndexOf(Predicted(estimator)), IsTheory(estimator));

    private static string Predicted(string estimator) =>
        IsTheory(estimator) ? estimator.Remove(ModelSpec.KindOf(estimator).Length - TheorySuffix.Length, TheorySuffix.Length) : estimator;
}
