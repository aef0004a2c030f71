using TopK.Reports.Drawing;
using TopK.Reports.Statistics;

namespace TopK.Reports.Figures;

/// <summary>The comparisons that exact recovery needs, beside the paper's rates: the measured form of its Figure 3.</summary>
internal sealed class ComplexityFigures
{
    // More would cover the curves.
    private const int MostNotes = 3;

    private readonly StudySummary summary;
    private readonly IModelFacts models;
    private readonly Dictionary<Measure, Threshold> thresholds;
    private readonly Dictionary<(string Key, Threshold Threshold), PowerLaw> laws;
    private readonly Threshold sample;

    private ComplexityFigures(StudySummary summary, IModelFacts models, IReadOnlyList<Threshold> found)
    {
        (this.summary, this.models, sample) = (summary, models, found[0]);
        thresholds = found.ToDictionary(threshold =>
        {
            var height = PowerLaw.Height(threshold);
            return new Measure(threshold.Locate(), height, new(height * threshold.Low / threshold.Value, height * threshold.High / threshold.Value));
        });
        laws = summary.PowerLaws.SelectMany(law => law.Thresholds, (law, threshold) => ((law.Against, threshold), law)).ToDictionary();
    }

    /// <summary>A grid gives thresholds along each key that it varies; the first of L, p and Δ that has some is drawn.</summary>
    public static IEnumerable<Figure> For(StudySummary summary, IModelFacts models)
    {
        var found = summary.Thresholds.Where(threshold => threshold.Crossing is not null).GroupBy(threshold => (threshold.Over, threshold.Target)).FirstOrDefault();
        return found is null ? [] : new ComplexityFigures(summary, models, [.. found]).Draw();
    }

    private static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');

    private static double LowerRate(Cell cell) => cell.N * Math.Log(cell.N) / Math.Pow((double)cell.Delta, 2);

    private IEnumerable<Figure> Draw()
    {
        List<Measure> measures = [.. thresholds.Keys];
        var asked = ((string[])["delta", "n", "adversary", "scores"]).Where(key => key != sample.Over)
            .Select(key => Sweep.Along(key, measures)).Where(sweep => sweep.Measures.Count > 0).ToList();
        var outside = summary.Thresholds.Where(threshold => (threshold.Over, threshold.Target) == (sample.Over, sample.Target) && threshold.Crossing is null)
            .CountBy(threshold => threshold.StatusName).Select(status => $"{Decimals.Text(status.Value)} {status.Key}").ToList();
        var isDelta = sample.Over == "delta";
        return Sweep.Cover(measures, asked).SelectMany(sweep =>
        {
            var hasRates = sweep.Key is "delta" or "n" && !isDelta;
            var facets = new Facets(sweep, summary.Study, colourOtherKeys: !hasRates) { IsLog = true, Kind = CurveKind.Points };
            var rates = hasRates ? Rates(sweep) : _ => [];
            return facets.Figures(
                new(
                    $"{(isDelta ? "threshold" : "comparisons")}-by-{sweep.Key}",
                    $"{(isDelta ? "Score gap" : "Comparisons")} needed for exact recovery with probability {Number(sample.Target, "0.####")}",
                    $"Thresholds in {Location.Symbol(sample.Over)}, with 95 % intervals."
                        + (outside.Count > 0 ? $" Not drawn, and listed in thresholds.csv: {string.Join(", ", outside)}." : "")
                        + (Location.IsNumeric(sweep.Key) ? " Thin lines are fitted power laws, whose slopes are in slopes.csv." : "")
                        + (hasRates ? " The paper gives no constants: c₁ is the least that covers every point here, c the largest under all of them, and c₂ is set equal to c₁. κ is the largest of the sweep." : ""),
                    new(isDelta ? "score gap Δ" : "comparisons n²pL", IsLog: true)),
                (panel, inPanel) => WithFits(panel with { Curves = [.. panel.Curves, .. rates(inPanel)] }, sweep.Key, inPanel, facets));
        });
    }

    private Panel WithFits(Panel panel, string key, IReadOnlyList<Measure> measures, Facets facets)
    {
        var fits = measures.GroupBy(facets.StyleOf).OrderBy(curve => curve.Key)
            .Select(curve => (Style: curve.Key, Law: curve.Select(measure => laws.GetValueOrDefault((key, thresholds[measure]))).FirstOrDefault(law => law is not null)))
            .Where(fit => fit.Law is not null)
            .ToList();
        IEnumerable<Mark> Line(PowerLaw law) => law.Thresholds.Select(threshold => (double)threshold.Cell.Number(key)).Select(x => new Mark(x, Math.Exp(law.Intercept + law.Slope * Math.Log(x))));
        return panel with
        {
            Curves = [.. panel.Curves, .. fits.Select(fit => new Curve("", fit.Style, CurveKind.Fit, [.. Line(fit.Law!)]))],
            Notes = fits.Count > MostNotes
                ? [($"slopes {Number(fits.Min(fit => fit.Law!.Slope), "0.00")} to {Number(fits.Max(fit => fit.Law!.Slope), "0.00")}", null)]
                : [.. fits.Select(fit => ($"slope {Number(fit.Law!.Slope, "0.00")} ± {Number(fit.Law.Interval.HalfWidth, "0.00")}", (int?)fit.Style))],
        };
    }

    /// <summary>The paper's upper and lower rates, with one set of constants for the whole sweep.</summary>
    private Func<IReadOnlyList<Measure>, Curve[]> Rates(Sweep sweep)
    {
        var cells = sweep.Measures.Where(measure => thresholds[measure].Cell.Delta > 0).ToDictionary(measure => measure, measure => thresholds[measure].Cell);

        // The paper holds κ fixed as Δ varies, so each profile takes its largest.
        var kappas = cells.Values.Distinct().GroupBy(cell => cell.Scores).ToDictionary(profile => profile.Key, profile => profile.Max(models.Kappa));
        var upper = cells.Max(entry => (double?)entry.Key.Value / (Math.Pow(kappas[entry.Value.Scores], 2) * LowerRate(entry.Value))) ?? double.NaN;
        var lower = cells.Min(entry => (double?)entry.Key.Value / LowerRate(entry.Value)) ?? double.NaN;
        double UpperRate(Cell cell) => Math.Max(Math.Pow(kappas[cell.Scores], 2) * LowerRate(cell), Math.Pow(kappas[cell.Scores], 4) * cell.N * Math.Pow(Math.Log(cell.N), 3));
        return measures =>
        {
            Mark[] Marks(Func<Cell, double> rate) =>
                [.. measures.Where(cells.ContainsKey).Select(measure => new Mark(measure.At.Number(sweep.Key), rate(cells[measure]))).Distinct().OrderBy(mark => mark.X)];
            return
            [
                new($"max(c₁κ²n ln n/Δ², c₂κ⁴n ln³n), c₁ = {Number(upper, "G3")} fitted, c₂ = c₁ chosen", 0, CurveKind.Reference, Marks(cell => upper * UpperRate(cell))),
                new($"c·n ln n/Δ², c = {Number(lower, "G3")} fitted", 1, CurveKind.Reference, Marks(cell => lower * LowerRate(cell))),
            ];
        };
    }
}
