using ScottPlot;
using ScottPlot.TickGenerators;

namespace TopK.Reports.Drawing;

/// <summary>Places an axis's values and ticks. ScottPlot has no log axis, so a log axis plots logarithms under plain labels.</summary>
internal sealed class AxisScale
{
    private const int MostCategoryLabels = 30;

    private readonly Axis axis;

    public AxisScale(Axis axis, IEnumerable<double> values, double padding = 0.05)
    {
        this.axis = axis;
        if (axis.Categories is { } categories)
        {
            (Min, Max) = (-0.5, categories.Count - 0.5);
            return;
        }

        var placed = (axis.Range is var (min, max) ? [min, max] : values).Select(Place).Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        var margin = placed.Max() > placed.Min() ? padding * (placed.Max() - placed.Min()) : Math.Max(0.1, 0.1 * Math.Abs(placed[0]));
        (Min, Max) = (placed.Min() - margin, placed.Max() + margin);
    }

    public double Min { get; }

    public double Max { get; }

    public double Place(double value) => axis.IsLog ? Math.Log10(value) : value;

    public void Apply(IAxis target, int mostLabels)
    {
        target.Label.Text = axis.Label;
        (target.Min, target.Max) = (Min, Max);
        if (axis.Categories is { } categories)
        {
            var every = (int)Math.Ceiling(categories.Count / (double)Math.Min(mostLabels, MostCategoryLabels));
            target.TickGenerator = new NumericManual(
                [.. categories.Index().Where(label => label.Index % every == 0).Select(label => Tick.Major(label.Index, label.Item))]);
        }
        else if (axis.IsLog)
        {
            target.TickGenerator = new NumericManual([.. LogTicks()]);
        }
        else
        {
            target.TickGenerator = new NumericAutomatic { LabelFormatter = Label, MinimumTickSpacing = 36 };
        }
    }

    private string Label(double value)
    {
        if (value == 0 || (Math.Abs(value) >= 0.000999 && Math.Abs(value) < (axis.IsLog ? 9_999 : 99_999)))
        {
            return (Math.Round(value, 9) + 0.0).ToString("0.######", CultureInfo.InvariantCulture).Replace('-', '−');
        }

        var parts = value.ToString("0.##E0", CultureInfo.InvariantCulture).Split('E');
        var exponent = string.Concat(parts[1].Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
        return (parts[0] == "1" ? "" : parts[0] + "·") + "10" + exponent;
    }

    private IEnumerable<Tick> LogTicks()
    {
        double[] labelled = (Max - Min) switch
        {
            > 2.6 => [1],
            > 0.9 => [1, 2, 5],
            > 0.4 => [1, 1.5, 2, 3, 5, 7],
            _ => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9],
        };
        return from power in Enumerable.Range((int)Math.Floor(Min), (int)(Math.Ceiling(Max) - Math.Floor(Min)) + 1)
               from digit in labelled.Union([2, 3, 4, 5, 6, 7, 8, 9])
               let value = digit * Math.Pow(10, power)
               select labelled.Contains(digit) ? Tick.Major(Place(value), Label(value)) : Tick.Minor(Place(value));
    }
}
