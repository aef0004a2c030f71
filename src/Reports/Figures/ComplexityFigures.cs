using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>The comparisons that exact recovery needs, beside the slope of the paper's rate: the measured form of its Figure 3.</summary>
internal sealed class ComplexityFigures
{
    // More would cover the curves.
    private const int MostNotes = 3;

    private readonly StudySummary summary;
    private readonly Dictionary<Measure, Threshold> thresholds;
    private readonly Dictionary<(GridKey Key, Threshold Threshold), PowerLaw> laws;
    private readonly Threshold sample;

    private ComplexityFigures(StudySummary summary, IReadOnlyList<Threshold> found)
    {
        (this.summary, sample) = (summary, found[0]);
        thresholds = found.ToDictionary(threshold =>
        {
            var height = PowerLaw.Height(threshold);
            return new Measure(threshold.Locate(), height, new(height * threshold.Low / threshold.Value, height * threshold.High / threshold.Value));
        });
        laws = summary.PowerLaws.SelectMany(law => law.Thresholds, (law, threshold) => (((GridKey)law.Against, threshold), law)).ToDictionary();
    }

    /// <summary>A grid gives thresholds along each key that it varies; the first of L, p and Δ that has some is drawn.</summary>
    public static IEnumerable<Figure> For(StudySummary summary)
    {
        var found = summary.Thresholds.Where(threshold => threshold.Crossing is not null).GroupBy(threshold => (threshold.Over, threshold.Target)).FirstOrDefault();
        return found is null ? [] : new ComplexityFigures(summary, [.. found]).Draw();
    }

    private static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    private static Panel WithGuide(Panel panel, GridKey key) => key == GridKeys.Delta
        ? SlopeGuide.AddTo(panel, "slope −2", delta => 1 / (delta * delta))
        : SlopeGuide.AddTo(panel, "slope of n ln n", n => n * Math.Log(n));

    private IEnumerable<Figure> Draw()
    {
        List<Measure> measures = [.. thresholds.Keys];
        var asked = new GridKey[] { GridKeys.Delta, GridKeys.N }.Concat(summary.Study.Keys.OfType<ModelKey>()).Where(key => key != sample.Over)
            .Select(key => Sweep.Along(key, measures)).Where(sweep => sweep.Measures.Count > 0).ToList();
        var outside = summary.Thresholds.Where(threshold => (threshold.Over, threshold.Target) == (sample.Over, sample.Target) && threshold.Crossing is null)
            .CountBy(threshold => threshold.StatusName).Select(status => $"{Decimals.Text(status.Value)} {status.Key}").ToList();
        var isDelta = sample.IsOfGap;
        return Sweep.Cover(measures, asked).SelectMany(sweep =>
        {
            var hasGuide = (sweep.Key == GridKeys.Delta || sweep.Key == GridKeys.N) && !isDelta;
            var facets = new Facets(sweep, summary.Study, colourOtherKeys: !hasGuide) { IsLog = true, Kind = CurveKind.Points };
            return facets.Figures(
                new(
                    $"{(isDelta ? "threshold" : "comparisons")}-by-{sweep.Key}",
                    $"{(isDelta ? "Score gap" : "Comparisons")} needed for exact recovery with probability {Number(sample.Target, "0.####")}",
                    $"Thresholds in {sample.Over.Symbol}, with 95 % intervals."
                        + (outside.Count > 0 ? $" Not drawn, and listed in thresholds.csv: {string.Join(", ", outside)}." : "")
                        + (sweep.Key is NumberKey ? " Thin lines are fitted power laws, whose slopes are in slopes.csv." : "")
                        + (hasGuide ? " The dotted guide has the slope of the paper's rate n ln n/Δ². Its height means nothing." : ""),
                    new(isDelta ? "score gap Δ" : "comparisons n²pL", IsLog: true)),
                (panel, inPanel) => WithFits(hasGuide ? WithGuide(panel, sweep.Key) : panel, sweep.Key, inPanel, facets));
        });
    }

    private Panel WithFits(Panel panel, GridKey key, IReadOnlyList<Measure> measures, Facets facets)
    {
        var fits = measures.GroupBy(facets.StyleOf).OrderBy(curve => curve.Key)
            .Select(curve => (Style: curve.Key, Law: curve.Select(measure => laws.GetValueOrDefault((key, thresholds[measure]))).FirstOrDefault(law => law is not null)))
            .Where(fit => fit.Law is not null)
            .ToList();
        IEnumerable<Mark> Line(PowerLaw law) => law.Thresholds.Select(threshold => (double)threshold.Cell[key].Number).Select(x => new Mark(x, Math.Exp(law.Intercept + law.Slope * Math.Log(x))));
        return panel with
        {
            Curves = [.. panel.Curves, .. fits.Select(fit => new Curve("", fit.Style, CurveKind.Fit, [.. Line(fit.Law!)]))],
            Notes = fits.Count > MostNotes
                ? [($"slopes {Number(fits.Min(fit => fit.Law!.Slope), "0.00")} to {Number(fits.Max(fit => fit.Law!.Slope), "0.00")}", null)]
                : [.. fits.Select(fit => ($"slope {Number(fit.Law!.Slope, "0.00")} ± {Number(fit.Law.Interval.HalfWidth, "0.00")}", (int?)fit.Style))],
        };
    }
}
