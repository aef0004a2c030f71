using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>Splits panels among figures, and says so where there are too many to draw.</summary>
internal static class Pages
{
    public const int UsualPanels = 12, UsualFigures = 3;

    public static IEnumerable<Figure> Of<T>(
        Subject subject, string subtitle, IReadOnlyList<T> parts, Func<T, Panel> draw, int mostFigures = UsualFigures, int perFigure = UsualPanels)
    {
        var shown = Math.Min(parts.Count, perFigure * mostFigures);
        var caption = shown == parts.Count
            ? subject.Caption
            : $"{subject.Caption} These figures show {Words.Number(shown)} of {Words.Number(parts.Count)} panels, evenly spread; the tables hold all.";
        var panels = Enumerable.Range(0, shown).Select(i => draw(parts[(int)((long)i * parts.Count / shown)]));
        string NameOf(int page) => page == 0 ? subject.Name : $"{subject.Name}-{Decimals.Text(page + 1)}";
        return panels.Chunk(perFigure).Select((onPage, page) => new Figure(NameOf(page), subject.Title, subtitle, caption, OnOneScale(onPage)));
    }

    /// <summary>Panels side by side invite comparison, so they share the range of their values.</summary>
    private static Panel[] OnOneScale(Panel[] panels)
    {
        var isSideways = panels[0].Y.Categories is not null;
        var axis = isSideways ? panels[0].X : panels[0].Y;
        var values = panels.SelectMany(panel => panel.Curves).SelectMany(curve => curve.Marks)
            .SelectMany(mark => new[] { isSideways ? mark.X : mark.Y, mark.Low, mark.High })
            .Where(value => double.IsFinite(value) && (value > 0 || !axis.IsLog))
            .ToList();
        if (axis.Range is not null || values.Count == 0)
        {
            return panels;
        }

        var shared = axis with { Range = (values.Min(), values.Max()) };
        return Array.ConvertAll(panels, panel => isSideways ? panel with { X = shared } : panel with { Y = shared });
    }
}
