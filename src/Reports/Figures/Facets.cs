using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>Lays a sweep out: its key along an axis, one key in colours, and a panel for each combination of the rest.</summary>
internal sealed class Facets
{
    private const int MostColours = 7;

    // A panel with more rows of marks than this is tall, and twelve of them would fit no page.
    private const int MostRowsOfShortPanel = 20, TallPanelsPerFigure = 4;

    private readonly Sweep sweep;
    private readonly Pens pens;
    private readonly GridKey colourKey;
    private readonly List<string> colours;
    private readonly List<GridKey> panelKeys;

    public Facets(Sweep sweep, Pens pens, bool colourOtherKeys = true)
    {
        (this.sweep, this.pens) = (sweep, pens);
        var varying = Keys.Where(key => key != sweep.Key && Values(key).Count > 1).ToList();
        var showsEstimators = sweep.Key == GridKeys.Estimator || varying.Contains(GridKeys.Estimator);
        var otherKey = varying.Where(key => Values(key).Count <= MostColours).MaxBy(key => Values(key).Count);
        colourKey = colourOtherKeys && !showsEstimators && otherKey is not null ? otherKey : GridKeys.Estimator;
        colours = Values(colourKey);
        panelKeys = [.. varying.Where(key => key != colourKey)];
    }

    /// <summary>Forces a log axis along the key; otherwise the spacing of its values decides.</summary>
    public bool IsLog { get; init; }

    public CurveKind Kind { get; init; } = CurveKind.Band;

    public int MostFigures { get; init; } = Pages.UsualFigures;

    private IEnumerable<GridKey> Keys => sweep.Measures[0].At.Keys;

    /// <summary>Figures that show every value between them. The first has the subject's name, and the others add their key.</summary>
    public static IEnumerable<Figure> Cover(Subject subject, IReadOnlyList<Measure> measures, Pens pens, int mostFigures = Pages.UsualFigures) =>
        Sweep.Cover(measures).SelectMany((sweep, index) =>
        {
            var named = index == 0 ? subject : subject with { Name = $"{subject.Name}-by-{sweep.Key}" };
            return new Facets(sweep, pens) { MostFigures = mostFigures }.Figures(named);
        });

    public Pen PenOf(Measure measure)
    {
        var pen = pens.Of(measure.At.Estimator);
        return colourKey == GridKeys.Estimator ? pen : pen with { Style = colours.IndexOf(measure.At[colourKey]) };
    }

    /// <param name="decorate">Adds fits, guides or notes to a panel of curves, given its values.</param>
    public IEnumerable<Figure> Figures(Subject subject, Func<Panel, IReadOnlyList<Measure>, Panel>? decorate = null)
    {
        var subtitle = sweep.Measures[0].At.Describe(Keys.Except([sweep.Key, colourKey, .. panelKeys]));
        var groups = sweep.Measures.GroupBy(measure => measure.At.Describe(panelKeys)).ToList();
        var isTall = sweep.Key is not NumberKey && Values(sweep.Key).Count * Values(colourKey).Count > MostRowsOfShortPanel;
        return Pages.Of(subject, subtitle, groups, Draw, MostFigures, isTall ? TallPanelsPerFigure : Pages.UsualPanels);

        Panel Draw(IGrouping<string, Measure> group)
        {
            if (sweep.Key is not NumberKey key)
            {
                return CategoryPanel(group, subject);
            }

            var panel = CurvePanel(group, key, subject);
            return decorate is null ? panel : decorate(panel, [.. group]);
        }
    }

    private static Curve[] LevelGuide(Subject subject, Func<double, Mark[]> ends) => subject.Level is { } level
        ? [new("", default, CurveKind.Guide, ends(level))]
        : [];

    private List<string> Values(GridKey key) => [.. sweep.Measures.Select(measure => measure.At[key]).Distinct()];

    private List<Curve> Curves(IEnumerable<Measure> measures, CurveKind kind, Func<Measure, Mark> mark) =>
    [
        .. measures.GroupBy(PenOf).OrderBy(curve => curve.Key.Place)
            .Select(
                curve => new Curve(
                    sweep.Key == colourKey ? "" : curve.First().At.Describe([colourKey]),
                    curve.Key,
                    kind,
                    [.. curve.Select(mark).OrderBy(placed => placed.X)])),
    ];

    private Panel CurvePanel(IGrouping<string, Measure> group, NumberKey key, Subject subject)
    {
        var xs = group.Select(measure => measure.At.Number(key)).Distinct().Order().ToList();
        var spansADecade = xs.Count > 2 && xs[0] > 0 && xs[^1] >= 8 * xs[0];
        var isGeometric = spansADecade && xs[^1] - xs[^2] > 2 * (xs[1] - xs[0]);
        Mark Place(Measure measure) => new(measure.At.Number(key), measure.Value, measure.Interval.Low, measure.Interval.High);
        return new(group.Key, new(key.AxisLabel, IsLog || isGeometric), subject.Y)
        {
            Curves = [.. Curves(group, Kind, Place), .. LevelGuide(subject, level => [new(xs[0], level), new(xs[^1], level)])],
        };
    }

    /// <summary>Names go up the side, where they have room, and each colour is set off a little.</summary>
    private Panel CategoryPanel(IGrouping<string, Measure> group, Subject subject)
    {
        var categories = group.Select(measure => measure.At[sweep.Key]).Distinct().Reverse().ToList();
        var used = group.Select(PenOf).Distinct().OrderBy(pen => pen.Place).ToList();
        double Offset(Measure measure) => sweep.Key == colourKey ? 0 : 0.7 * ((used.Count - 1) / 2.0 - used.IndexOf(PenOf(measure))) / used.Count;
        Mark Place(Measure measure) =>
            new(measure.Value, categories.IndexOf(measure.At[sweep.Key]) + Offset(measure), measure.Interval.Low, measure.Interval.High);
        return new(group.Key, subject.Y, new("", Categories: categories))
        {
            Curves = [.. Curves(group, CurveKind.Points, Place), .. LevelGuide(subject, level => [new(level, -0.5), new(level, categories.Count - 0.5)])],
        };
    }
}
