namespace TopK.Studies.Sampling;

/// <summary>The exact recoveries in one cell, at <paramref name="X"/>, the logarithm of the key that varies.</summary>
/// <param name="Covariance">Of its rate with that of the probe before it, where they share graphs.</param>
public sealed record Probe(Cell Cell, double X, long Successes, long Trials, double Covariance = 0)
{
    public double Rate => (double)Successes / Trials;

    /// <summary>Agresti and Coull's, which does not vanish at a rate of 0 or 1.</summary>
    public double Variance => (Successes + 2.0) * (Trials - Successes + 2.0) / (Trials + 4.0) / (Trials + 4.0) / Trials;

    /// <summary>How many standard errors the rate lies above a probability.</summary>
    public double Excess(double probability) => (Rate - probability) / Math.Sqrt(probability * (1 - probability) / Trials);
}

/// <summary>Where a response crosses its target, on the log scale. An end of the interval that the data leave open is infinite.</summary>
/// <param name="Sensitivity">How far one more success in a cell would move <paramref name="X"/>.</param>
public sealed record Crossing(double X, Interval Interval, IReadOnlyList<(Cell Cell, double Shift)> Sensitivity)
{
    /// <summary>How far the true crossing may be from <see cref="X"/> only because no cell lies there. The interval includes it.</summary>
    public double InterpolationError { get; init; }

    public double Error => Math.Max(X - Interval.Low, Interval.High - X);
}
