using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>The top K of a user's ranking, and as many again below them.</summary>
public static class RankingFigure
{
    private const int MostItems = 60, LongestLabel = 40;

    /// <param name="path">A .png, .svg or .pdf file.</param>
    /// <param name="ranked">Best first. An error is NaN where the estimator has none.</param>
    public static void Write(string path, string title, string scale, int top, IEnumerable<(string Name, double Score, double Error)> ranked)
    {
        var shown = ranked.Take((int)Math.Min(2L * top, MostItems)).ToList();
        var marks = shown
            .Select((item, place) => new Mark(item.Score, shown.Count - 1 - place, item.Score - Interval.Z * item.Error, item.Score + Interval.Z * item.Error))
            .ToList();
        Curve[] curves =
        [
            new($"top {Words.Number(top)}", new(0), CurveKind.Points, [.. marks.Take(top)]),
            new("the next", new(1), CurveKind.Points, [.. marks.Skip(top)]),
        ];
        var names = new Axis("", Categories: [.. shown.Select(item => Label(item.Name)).Reverse()]);
        var panel = new Panel("", new(Words.Printable(scale)), names) { Curves = Array.FindAll(curves, curve => curve.Marks.Count > 0) };
        var scene = FigureLayout.Of(new("", title, double.IsNaN(shown[0].Error) ? "" : "with 95 % intervals", "", [panel]));
        OutputFile.Write(path, stream => stream.Write(FigureFormat.Of(path)!.Paint(scene)));
    }

    private static string Label(string name)
    {
        var text = new StringInfo(name);
        return Words.Printable(text.LengthInTextElements > LongestLabel ? text.SubstringByTextElements(0, LongestLabel - 1) + "…" : name);
    }
}
