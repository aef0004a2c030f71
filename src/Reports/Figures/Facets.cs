using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>Lays a sweep out: its key along an axis, one key in colours, and a panel for each combination of the rest.</summary>
internal sealed class Facets
{
    private const int PanelsPerFigure = 12, UsualFigures = 3, MostColours = 7;

    // A panel with more rows of marks than this is tall, and twelve of them would fit no page.
    private const int MostRowsOfShortPanel = 20, TallPanelsPerFigure = 4;

    private readonly Sweep sweep;
    private readonly GridKey colourKey;
    private readonly List<string> colours;
    private readonly List<GridKey> panelKeys;

    /// <param name="estimators">By default all of the study's, so that each has one colour in every figure.</param>
    public Facets(Sweep sweep, Study study, bool colourOtherKeys = true, IReadOnlyList<string>? estimators = null)
    {
        this.sweep = sweep.InOrderOf(study);
        var varying = Keys.Where(key => key != sweep.Key && Values(key).Count > 1).ToList();
        colourKey = varying.Contains(GridKeys.Estimator) || !colourOtherKeys || sweep.Key == GridKeys.Estimator
            ? GridKeys.Estimator
            : varying.Where(key => Values(key).Count <= MostColours).MaxBy(key => Values(key).Count) ?? GridKeys.Estimator;
        colours = colourKey == GridKeys.Estimator ? [.. (estimators ?? study.Estimators).Union(Values(colourKey))] : Values(colourKey);
        panelKeys = [.. varying.Where(key => key != colourKey)];
    }

    /// <summary>Forces a log axis along the key; otherwise the spacing of its values decides.</summary>
    public bool IsLog { get; init; }

    public CurveKind Kind { get; init; } = CurveKind.Band;

    public int MostFigures { get; init; } = UsualFigures;

    private IEnumerable<GridKey> Keys => sweep.Measures[0].At.Keys;

    /// <summary>Splits panels among figures, and says so where there are too many to draw.</summary>
    public static IEnumerable<Figure> Paginate<T>(
        Subject subject, string subtitle, IReadOnlyList<T> parts, Func<T, Panel> draw, int mostFigures = UsualFigures, int perFigure = PanelsPerFigure)
    {
        var shown = Math.Min(parts.Count, perFigure * mostFigures);
        var caption = shown == parts.Count ? subject.Caption
            : string.Create(CultureInfo.InvariantCulture, $"{subject.Caption} These figures show {shown} of {parts.Count} panels, evenly spread; the tables hold all.");
        return Enumerable.Range(0, shown).Select(i => draw(parts[(int)((long)i * parts.Count / shown)])).Chunk(perFigure).Select(OnOneScale).Select((panels, page) =>
            new Figure(page == 0 ? subject.Name : $"{subject.Name}-{Decimals.Text(page + 1)}", subject.Title, subtitle, caption, panels));
    }

    public int StyleOf(Measure measure) => colours.IndexOf(measure.At[colourKey]);

    /// <param name="decorate">Adds fits, reference lines or notes to a panel, given its values.</param>
    public IEnumerable<Figure> Figures(Subject subject, Func<Panel, IReadOnlyList<Measure>, Panel>? decorate = null) => Paginate(
        subject,
        sweep.Measures[0].At.Describe(Keys.Except([sweep.Key, colourKey, .. panelKeys])),
        [.. sweep.Measures.GroupBy(measure => measure.At.Describe(panelKeys))],
        group => sweep.Key is not NumberKey ? CategoryPanel(group, subject.Y)
            : decorate is null ? CurvePanel(group, subject.Y)
            : decorate(CurvePanel(group, subject.Y), [.. group]),
        MostFigures,
        sweep.Key is NumberKey || Values(sweep.Key).Count * Values(colourKey).Count <= MostRowsOfShortPanel ? PanelsPerFigure : TallPanelsPerFigure);

    /// <summary>Panels side by side invite comparison, so they share the range of their values.</summary>
    private static Panel[] OnOneScale(Panel[] panels)
    {
        var isSideways = panels[0].Y.Categories is not null;
        var axis = isSideways ? panels[0].X : panels[0].Y;
        var values = panels.SelectMany(panel => panel.Curves).SelectMany(curve => curve.Marks).SelectMany(mark => new[] { isSideways ? mark.X : mark.Y, mark.Low, mark.High })
            .Where(value => double.IsFinite(value) && (value > 0 || !axis.IsLog)).ToList();
        if (axis.Range is not null || values.Count == 0)
        {
            return panels;
        }

        var shared = axis with { Range = (values.Min(), values.Max()) };
        return Array.ConvertAll(panels, panel => isSideways ? panel with { X = shared } : panel with { Y = shared });
    }

    private List<string> Values(GridKey key) => [.. sweep.Measures.Select(measure => measure.At[key]).Distinct()];

    private List<Curve> Curves(IEnumerable<Measure> measures, CurveKind kind, Func<Measure, Mark> mark) =>
    [
        .. measures.GroupBy(StyleOf).OrderBy(curve => curve.Key)
            .Select(curve => new Curve(sweep.Key == colourKey ? "" : curve.First().At.Describe([colourKey]), curve.Key, kind, [.. curve.Select(mark).OrderBy(placed => placed.X)])),
    ];

    private Panel CurvePanel(IGrouping<string, Measure> group, Axis y)
    {
        var xs = group.Select(measure => measure.At.Number(sweep.Key)).Distinct().Order().ToList();
        var isGeometric = xs.Count > 2 && xs[0] > 0 && xs[^1] >= 8 * xs[0] && xs[^1] - xs[^2] > 2 * (xs[1] - xs[0]);
        return new(group.Key, new(((NumberKey)sweep.Key).AxisLabel, IsLog || isGeometric), y)
        {
            Curves = Curves(group, Kind, measure => new(measure.At.Number(sweep.Key), measure.Value, measure.Interval.Low, measure.Interval.High)),
        };
    }

    /// <summary>Names go up the side, where they have room, and each colour is set off a little.</summary>
    private Panel CategoryPanel(IGrouping<string, Measure> group, Axis value)
    {
        var categories = group.Select(measure => measure.At[sweep.Key]).Distinct().Reverse().ToList();
        var styles = group.Select(StyleOf).Distinct().Order().ToList();
        double Offset(Measure measure) => sweep.Key == colourKey ? 0 : 0.7 * ((styles.Count - 1) / 2.0 - styles.IndexOf(StyleOf(measure))) / styles.Count;
        return new(group.Key, value, new("", Categories: categories))
        {
            Curves = Curves(group, CurveKind.Points, measure =>
                new(measure.Value, categories.IndexOf(measure.At[sweep.Key]) + Offset(measure), measure.Interval.Low, measure.Interval.High)),
        };
    }
}
