namespace TopK.Reports.Statistics;

/// <summary>The Monte Carlo error in the logarithm of a value, in a form that shows how it moves with other values of the same graphs.</summary>
/// <param name="FoldShifts">How far each fold of the replicates moved it.</param>
/// <param name="Trials">With fewer than there are folds, some folds are empty.</param>
/// <param name="Margin">The half-width of an error of its own, such as that of interpolation.</param>
internal sealed record LogNoise(double[] FoldShifts, long Trials, double Margin = 0);

/// <summary>The least-squares line through values on log axes. Its interval covers their errors, and not a bend in the true line.</summary>
internal sealed record LogLine(double Intercept, double Slope, double StandardError, Interval Interval)
{
    public static LogLine Through(IReadOnlyList<(double X, double Y, LogNoise Noise)> points)
    {
        double[] xs = [.. points.Select(point => Math.Log(point.X))];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(xs, [.. points.Select(point => Math.Log(point.Y))]);

        // The slope is a weighted sum of the values, so each fold moves it by the same sum of its shifts.
        var mean = xs.Average();
        var squares = xs.Sum(x => (x - mean) * (x - mean));
        var moves = new double[Recoveries.Folds];
        var margin = 0.0;
        foreach (var (x, noise) in xs.Zip(points.Select(point => point.Noise)))
        {
            margin = double.Hypot(margin, noise.Margin * (x - mean) / squares);
            moves = MathNet.Numerics.Generate.Map2(moves, noise.FoldShifts, (move, shift) => move + shift * (x - mean) / squares);
        }

        var folds = (int)Math.Min(moves.Length, points.Min(point => point.Noise.Trials));
        var error = Math.Sqrt(moves.Sum(move => move * move) * folds / (folds - 1));
        var halfWidth = double.Hypot(Quantiles.Student(folds - 1) * error, margin);
        return new(intercept, slope, double.Hypot(error, margin / Quantiles.Normal(comparisons: 1)), Interval.Around(slope, halfWidth));
    }

    public double At(double x) => Math.Exp(Intercept + Slope * Math.Log(x));
}
