using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <param name="Error">NaN where the estimator has none.</param>
/// <param name="Ranks">The interval of its rank, if that was asked for.</param>
public sealed record RankedEntry(string Name, int Rank, double Score, double Error, (int Low, int High)? Ranks);

/// <summary>The top K of a user's ranking, and as many again below them.</summary>
public static class RankingFigure
{
    private const int MostGroups = 4, MostItems = 60, LongestLabel = 40;

    /// <param name="path">A .png, .svg or .pdf file.</param>
    /// <param name="groups">Each with its best item first.</param>
    public static void Write(string path, string title, string scale, int top, IEnumerable<(string Name, List<RankedEntry> Ranked)> groups)
    {
        var shown = groups.Take(MostGroups).ToList();
        var subtitle = shown[0].Ranked[0] switch
        {
            { Ranks: not null } => "with 95 % intervals: for each score, and for all ranks at once",
            { Error: double.NaN } => "",
            _ => "with 95 % intervals",
        };
        var scene = FigureLayout.Of(new("", title, subtitle, "", [.. shown.SelectMany(group => Panels(group.Name, scale, top, group.Ranked))]));
        OutputFile.Write(path, stream => stream.Write(FigureFormat.Of(path)!.Paint(scene)));
    }

    private static List<Panel> Panels(string title, string scale, int top, List<RankedEntry> ranked)
    {
        var inDoubt = ranked.FindLastIndex(item => item.Ranks?.Low <= top) + 1;
        var shown = ranked.Take((int)Math.Min(Math.Max(2L * top, inDoubt), MostItems)).ToList();
        var names = new Axis("", Categories: [.. shown.Select(item => Label(item.Name)).Reverse()]);
        Panel Plot(string label, Func<RankedEntry, (double X, double Low, double High)> measure) => new(title, new(Words.Printable(label)), names)
        {
            Curves =
            [
                .. from row in shown.Index()
                   let value = measure(row.Item)
                   group new Mark(value.X, shown.Count - 1 - row.Index, value.Low, value.High) by Standing(row.Item, row.Index, top) into marks
                   select new Curve(marks.Key.Label, new(marks.Key.Style), CurveKind.Points, [.. marks]),
            ],
        };

        var scores = Plot(scale, item => (item.Score, item.Score - Interval.Z * item.Error, item.Score + Interval.Z * item.Error));
        return shown[0].Ranks is null ? [scores] : [scores, Plot("rank", item => (item.Rank, item.Ranks!.Value.Low, item.Ranks.Value.High))];
    }

    private static (string Label, int Style) Standing(RankedEntry item, int place, int top) => item.Ranks switch
    {
        null => place < top ? ($"top {Words.Number(top)}", 0) : ("the next", 1),
        var (_, high) when high <= top => ($"surely in the top {Words.Number(top)}", 0),
        var (low, _) when low > top => ($"surely out of the top {Words.Number(top)}", 1),
        _ => ("undecided", 2),
    };

    private static string Label(string name)
    {
        var text = new StringInfo(name);
        return Words.Printable(text.LengthInTextElements > LongestLabel ? text.SubstringByTextElements(0, LongestLabel - 1) + "…" : name);
    }
}
