using MathNet.Numerics.Distributions;
using TopK.Reports.Drawing;
using TopK.Reports.Tables;
using TopK.Reports.Trials;

namespace TopK.Reports.Slices;

/// <summary>The i-th smallest of n values against Φ⁻¹((i − ½)/n), with the line of the normal law that has their mean and standard deviation.</summary>
internal sealed class QuantilePlot(StoredStudy stored, SliceRequest request) : DistributionPlot(Kind, stored, request)
{
    public const string Kind = "qq";

    private const int MostPoints = 200;

    internal override Figure Drawn => field ??= Draw();

    public override void WriteNumbers(Stream stream)
    {
        var columns = ColumnsOf<(Sample Sample, int Place)>(point => point.Sample.At)
            .Whole("rank", point => point.Place + 1)
            .Real("normal_quantile", point => Quantile(point.Place, point.Sample.Values.Count))
            .Real("value", point => point.Sample.Values[point.Place]);
        var points = Panels.SelectMany(panel => panel).SelectMany(sample => Places(sample.Values.Count), (sample, place) => (sample, place));
        Csv.Write(stream, columns, [.. points]);
    }

    private static double Quantile(int place, int count) => Normal.InvCDF(0, 1, (place + 0.5) / count);

    /// <summary>Of many values, those at even steps along the axis. That keeps both extremes, and thins the middle most.</summary>
    private static IEnumerable<int> Places(int count)
    {
        if (count <= MostPoints)
        {
            return Enumerable.Range(0, count);
        }

        var reach = Quantile(count - 1, count);
        return Enumerable.Range(0, MostPoints)
            .Select(step => Normal.CDF(0, 1, double.Lerp(-reach, reach, step / (MostPoints - 1.0))))
            .Select(share => (int)(share * count))
            .Distinct();
    }

    private static List<Mark> Points(List<double> values) => [.. Places(values.Count).Select(place => new Mark(Quantile(place, values.Count), values[place]))];

    private static List<Mark> NormalLine(List<double> values)
    {
        var mean = values.Average();
        var deviation = Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1));
        var reach = Quantile(values.Count - 1, values.Count);
        return [new(-reach, mean - reach * deviation), new(reach, mean + reach * deviation)];
    }

    private Figure Draw()
    {
        var figure = FigureOf(Panels.Select(Draw)) with { Remarks = ["Thin lines: normal with the same mean and standard deviation."] };
        if (Panels.SelectMany(panel => panel).Any(sample => sample.Values.Count > MostPoints))
        {
            return figure with { Remarks = [.. figure.Remarks, $"At most {MostPoints} quantiles of each curve are drawn."] };
        }

        return figure;
    }

    private Panel Draw(IGrouping<string, Sample> cell)
    {
        var points = cell.Select(sample => CurveOf(sample, CurveKind.Dots, Points(sample.Values)));
        var lines = cell.Where(sample => sample.Values.Count > 1).Select(sample => CurveOf(sample, CurveKind.Fit, NormalLine(sample.Values)));
        return new(cell.Key, new("standard normal quantile"), new(ValueLabel)) { Curves = [.. points, .. lines] };
    }
}
