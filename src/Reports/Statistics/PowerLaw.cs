using MathNet.Numerics;

namespace TopK.Reports.Statistics;

/// <summary>A straight line through thresholds on log axes. Its interval covers their errors, and not a bend in the true line.</summary>
/// <param name="Against">The key along which the thresholds lie.</param>
/// <param name="Quantity">"comparisons" (n²pL), or "delta" or "budget" where that was sought.</param>
internal sealed record PowerLaw(NumberKey Against, string Quantity, IReadOnlyList<Threshold> Thresholds, double Intercept, double Slope, Interval Interval)
{
    /// <summary>One for each line of thresholds along Δ, n, p or L.</summary>
    public static List<PowerLaw> Fit(IEnumerable<Threshold> thresholds) =>
    [
        .. from key in (NumberKey[])[GridKeys.Delta, GridKeys.N, GridKeys.P, GridKeys.L]
           from line in thresholds
               .Where(threshold => threshold.CountsInSlopes && threshold.Over != key && threshold.Cell[key].Number > 0)
               .Where(threshold => double.IsFinite(Height(threshold)))
               .GroupBy(threshold => (threshold.Over, threshold.Target, Others: threshold.Locate().DescribeWithout(key)))
           where line.DistinctBy(threshold => threshold.Cell[key].Number).Count() > 1
           select Fit(key, [.. line]),
    ];

    public static double Height(Threshold threshold) => threshold.IsOfGap || threshold.IsOfBudget ? threshold.Value : threshold.Comparisons;

    private static PowerLaw Fit(NumberKey key, List<Threshold> line)
    {
        double[] xs = [.. line.Select(threshold => Math.Log((double)threshold.Cell[key].Number))];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(xs, [.. line.Select(threshold => Math.Log(Height(threshold)))]);

        // The slope is a weighted sum of the thresholds, so each fold moves it by the same sum of its shifts.
        var mean = xs.Average();
        var squares = xs.Sum(x => (x - mean) * (x - mean));
        var moves = new double[Recoveries.Folds];
        var fromInterpolation = 0.0;
        foreach (var (x, threshold) in xs.Zip(line))
        {
            fromInterpolation = double.Hypot(fromInterpolation, threshold.InterpolationError * (x - mean) / squares);
            moves = Generate.Map2(moves, threshold.FoldShifts, (move, shift) => move + shift * (x - mean) / squares);
        }

        var folds = (int)Math.Min(moves.Length, line.Min(threshold => threshold.MostTrialsOfACell));
        var error = Math.Sqrt(moves.Sum(move => move * move) * folds / (folds - 1));
        var halfWidth = double.Hypot(Quantiles.Student(folds - 1) * error, fromInterpolation);
        return new(key, line[0].IsOfGap || line[0].IsOfBudget ? line[0].Over.Name : "comparisons", line, intercept, slope, Interval.Around(slope, halfWidth));
    }
}
