using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>The points that a figure has no value for, because their trials failed or have yet to run.</summary>
internal sealed class NotDrawn(IEnumerable<Shortfall> points)
{
    private readonly ILookup<bool, Shortfall> byFailure = points.ToLookup(point => point.Failed > 0);

    public IEnumerable<string> Sentences => Warnings.Concat(Remarks);

    private string[] Warnings => Say(byFailure[true].Count(), "failed");

    private string[] Remarks => Say(byFailure[false].Count(), "are not computed yet");

    public Figure NoteIn(Figure figure) => figure with { Warnings = Warnings, Remarks = Remarks };

    private static string[] Say(int count, string why) => count == 0 ? [] : [$"Not drawn: {Words.Count(count, "point")} whose trials {why}."];
}
