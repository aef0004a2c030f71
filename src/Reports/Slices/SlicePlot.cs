using System.Text.Json;
using System.Text.Json.Nodes;
using TopK.Reports.Drawing;
using TopK.Reports.Figures;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;
using TopK.Reports.Trials;

namespace TopK.Reports.Slices;

/// <summary>One slice of a study, read and ready to be drawn. The command and the page both draw with this.</summary>
public sealed class SlicePlot : StudyPlot
{
    private readonly Study study;
    private readonly Slice slice;
    private readonly List<Measure> measures;
    private readonly List<Measure> listed;
    private readonly Figure? figure;
    private readonly NotDrawn notDrawn;
    private readonly int leftOut;

    public SlicePlot(StoredStudy stored, SliceRequest request, Leeway leeway, int threads)
    {
        (study, slice) = (stored.Study, new(stored.Measures, request, leeway));
        var options = new SummaryOptions
        {
            Threads = threads,
            Points = slice.Selection.Points,
            Keeps = _ => !slice.Y.IsThreshold,
            Baselines = slice.Versus is null || slice.Y.IsThreshold ? [] : [slice.Versus],
        };
        var source = new FigureSource(new(stored, options), slice.Axes);
        var all = (slice.Y.IsThreshold ? Thresholds(source) : Means(source))
            .Where(measure => slice.Selection.Estimators.Contains(measure.At.Estimator)).Select(source.OnAxes).ToList();
        listed = source.InOrder(all.Where(measure => double.IsFinite(measure.Value) || HasLostTrials(measure)), measure => measure.At.Cell);
        measures = listed.FindAll(measure => double.IsFinite(measure.Value));
        notDrawn = new(listed.Except(measures).Select(measure => measure.Shortfall));
        leftOut = all.Count - listed.Count;
        List<GridKey> curveKeys = slice.By.Count > 0 ? slice.By : [GridKeys.Estimator];
        var spread = Spread();
        var facets = spread.Count == 0 ? null : new Facets(new(slice.X, spread), source.Pens, curveKeys, slice.Panels)
        {
            MostPanels = int.MaxValue,
            IsLog = slice.Y.IsThreshold || study.Rule.ChoosesCells,
            Kind = study.Rule.ChoosesCells && !slice.Y.IsThreshold ? CurveKind.Points : CurveKind.Band,
        };
        figure = facets is null ? null : notDrawn.NoteIn(facets.Figures(Subject()).Single());
    }

    public bool IsEmpty => figure is null;

    public override string Caveats
    {
        get
        {
            var marked = measures.SelectMany(measure => Signs.Of(measure.Shortfall)).CountBy(sign => sign).OrderByDescending(each => each.Key);
            string[] sentences =
            [
                .. marked.Select(each => $"Marked {Words.Count(each.Value, "point")} where {Signs.Describe(each.Key)}."),
                .. notDrawn.Sentences,
                leftOut > 0 ? $"Left out {Words.Count(leftOut, "point")} with no value." : "",
            ];
            return string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
        }
    }

    public override string Command => slice.Request.Command(study.Name);

    /// <summary>The points that a slice reads, and whether it keeps a row for each of their series, or only thresholds.</summary>
    public static (IReadOnlyList<Point> Points, bool KeepsRows) Extent(Measures measures, SliceRequest request, Leeway leeway)
    {
        var slice = new Slice(measures, request, leeway);
        return (slice.Selection.Points, !slice.Y.IsThreshold);
    }

    /// <summary>As SVG, for a screen that has so many pixels.</summary>
    public byte[] Show(float? pixels = null) =>
        FigureFormat.Svg.Paint(FigureLayout.Of(Drawn, Math.Clamp(pixels ?? float.MaxValue, 280, FigureLayout.UsualWidth(Drawn))));

    public override void WriteNumbers(Stream stream)
    {
        var columns = new Columns<Measure>("G10")
            .Keys(study, (measure, key) => slice.Y.IsThreshold && key == slice.Over ? "" : measure.At.Cell[key].Text)
            .Text("estimator", measure => measure.At.Estimator)
            .ForEach(slice.Axes, (own, axis) => own.Text(axis.Name, measure => Csv.Inert(measure.At[axis])))
            .Real(slice.Versus is null ? slice.Y.Name : slice.Y.IsThreshold ? "ratio" : "difference", measure => measure.Value)
            .Real("low", measure => measure.Interval.Low)
            .Real("high", measure => measure.Interval.High);
        if (listed.Exists(HasLostTrials))
        {
            columns.Whole("failed", measure => measure.Shortfall.Failed).Whole("missing", measure => measure.Shortfall.Missing);
        }

        Csv.Write(stream, columns, listed);
    }

    /// <summary>What the page needs for its controls.</summary>
    public JsonObject Describe()
    {
        var all = Selection.All(study, slice.Axes);
        static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];
        JsonObject Key(GridKey key) => new() { ["name"] = key.Name, ["conditions"] = Texts(all.Values(key).Select(value => Selection.Condition(key, value))) };
        var lines = study.Rule.ChoosesCells ? [] : all.Lines();
        return new()
        {
            ["command"] = Command,
            ["caveats"] = Caveats,
            ["chosen"] = JsonSerializer.SerializeToNode(slice.Request.Choices),
            ["keys"] = new JsonArray([.. slice.Keys.Where(key => all.Values(key).Count > 1 || key == slice.X).Select(Key)]),
            ["measures"] = Texts(
                slice.Quantities.Where(quantity => !quantity.IsThreshold || study.Rule.ChoosesCells || lines.Count > 0).Select(each => each.Name)),
            ["versus"] = Texts(slice.Y.IsThreshold ? study.EstimatorNames.Append(Slice.OwnTheory) : slice.Y.IsPaired ? study.EstimatorNames : []),
            ["over"] = Texts(slice.Y.IsThreshold ? lines.Select(key => key.Name) : []),
            ["target"] = Texts(slice.Y.IsThreshold ? study.Definition.Targets.Select(Decimals.Text) : []),
        };
    }

    internal override Figure Drawn => figure ?? throw new BadInputException(
        slice.Y.IsThreshold
            ? $"This slice has no value of {slice.Y.Name}; the column 'status' of thresholds.csv says why."
            : $"This slice has no value of {slice.Y.Name} yet, or its estimators have none.");

    private static bool HasLostTrials(Measure measure) => measure.Shortfall.Caveat == Caveat.LostTrials;

    /// <summary>A model without the parameter along the axis is a level line to compare with.</summary>
    private List<Measure> Spread()
    {
        if (slice.X is not ParameterKey axis)
        {
            return measures;
        }

        var values = slice.Selection.Values(axis);
        var places = values.Count > 2 && axis.IsNumeric ? [values[0], values[^1]] : values;
        IEnumerable<Measure> Level(Measure measure) => places.Select(value => measure.MovedTo(measure.At.With(axis, value)));
        return [.. measures.SelectMany(measure => measure.At[axis].Length > 0 ? [measure] : Level(measure))];
    }

    /// <summary>The two thresholds are taken as independent. Sharing graphs, they move together if at all, so the interval errs on the wide side.</summary>
    private static Measure Ratio(Measure own, Measure other)
    {
        static double Error(Measure measure) => Math.Log(measure.Interval.High / measure.Interval.Low) / 2;
        var (ratio, spread) = (own.Value / other.Value, Math.Exp(double.Hypot(Error(own), Error(other))));
        return new(own.At, ratio, new(ratio / spread, ratio * spread), own.Shortfall.And(other.Shortfall));
    }

    private IEnumerable<Measure> Means(FigureSource source)
    {
        var empty = source.Summary.Rows.Where(row => row.Trials == 0)
            .Select(row => new Measure(row.Locate(), double.NaN, new(double.NaN, double.NaN), row.Shortfall));
        var found = slice.Versus is { } versus
            ? PairedFigure.Against(versus, source.Paired).Where(pair => pair.Metric == slice.Y.Name).Select(source.MeasureOf)
            : source.Rows.Select(slice.Y.OfRow!);
        return found.Concat(empty);
    }

    private List<Measure> Thresholds(FigureSource source)
    {
        var found = source.Summary.Thresholds.Where(threshold => threshold.Over == slice.Over && threshold.Target == slice.Target)
            .Select(threshold => (threshold, Scaled: threshold.ScaledTo(slice.Y.OfThreshold!(threshold))))
            .Select(each => new Measure(each.threshold.Locate(), each.Scaled.Value, each.Scaled.Interval, each.threshold.Shortfall))
            .DistinctBy(measure => (measure.At.Cell.Without(slice.Over!), measure.At.Estimator))
            .ToList();
        if (slice.Versus is null)
        {
            return found;
        }

        var byPlace = found.ToLookup(measure => (measure.At.Cell.Without(slice.Over!), measure.At.Estimator));
        var ratios = from own in found
                     let versus = slice.Versus == Slice.OwnTheory ? Pens.TheoryOf(own.At.Estimator) : slice.Versus
                     where versus != own.At.Estimator
                     from other in byPlace[(own.At.Cell.Without(slice.Over!), versus)]
                     select Ratio(own, other);
        return [.. ratios];
    }

    private Subject Subject()
    {
        var goal = $"{slice.Over?.Symbol} for {Words.Number(100 * slice.Target, "0.##")} % {slice.Goal}";
        var axis = slice.Y.Name == "threshold" ? slice.Y.Axis with { Label = goal } : slice.Y.Axis;
        return slice.Versus switch
        {
            null => new("", "", "", axis),
            var versus when slice.Y.IsThreshold => new("", "", "", axis with { Label = $"{axis.Label}, over that of {versus}" }) { Level = 1 },
            var versus => new("", "", "", new($"{axis.Label}, less that of {versus}")) { Level = 0 },
        };
    }
}
