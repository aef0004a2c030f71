using System.Runtime.CompilerServices;

namespace TopK.Reports.Statistics;

/// <summary>A mean with its Monte Carlo standard error. Values must come in a fixed order for the bits to repeat.</summary>
public sealed class Mean
{
    private double sum;
    private double running;
    private double squares;

    public long Count { get; private set; }

    public double Value => sum / Count;

    public double StandardError => Count > 1 ? Math.Sqrt(squares / (Count - 1) / Count) : double.NaN;

    /// <summary>Student's interval.</summary>
    public Interval Interval => Result.IntervalAmong(comparisons: 1);

    internal MeanResult Result => new((int)Count, Value, StandardError);

    /// <summary>Welford's update. NaN is an empty value, and is not counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (!double.IsNaN(value))
        {
            var deviation = value - running;
            sum += value;
            running += deviation / ++Count;
            squares += deviation * (value - running);
        }
    }
}

internal readonly record struct MeanResult(int Count, double Value, double StandardError)
{
    public Interval IntervalAmong(int comparisons) => Interval.Around(Value, Quantiles.Student(Count - 1, comparisons) * StandardError);
}
