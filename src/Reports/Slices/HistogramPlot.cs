using TopK.Reports.Drawing;
using TopK.Reports.Tables;
using TopK.Reports.Trials;

namespace TopK.Reports.Slices;

/// <summary>The share of the values that falls in each bin. A panel's curves share their bins.</summary>
internal sealed class HistogramPlot : DistributionPlot
{
    public const string Kind = "histogram";

    private readonly bool hasLogBins;
    private readonly List<Bin> bins = [];

    public HistogramPlot(StoredStudy stored, SliceRequest request, bool hasLogBins) : base(Kind, stored, request)
    {
        this.hasLogBins = hasLogBins;
        if (hasLogBins)
        {
            Rescaling.RefuseUnlessPositive("x", Panels.SelectMany(panel => panel).SelectMany(sample => sample.Values));
        }

        var panels = Panels.ConvertAll(Draw);
        var shares = new Axis("share of the trials with a value", Range: (0, bins.Max(bin => bin.Share)));
        Drawn = FigureOf(panels.Select(panel => panel with { Y = shares }));
    }

    internal override Figure Drawn { get; }

    public override void WriteNumbers(Stream stream)
    {
        var columns = ColumnsOf<Bin>(bin => bin.Sample.At)
            .Real("from", bin => bin.From)
            .Real("to", bin => bin.To)
            .Whole("trials", bin => bin.Count)
            .Real("share", bin => bin.Share);
        Csv.Write(stream, columns, bins);
    }

    private Panel Draw(IGrouping<string, Sample> cell)
    {
        var panel = new Panel(cell.Key, new(ValueLabel, hasLogBins), new(""));
        if (cell.All(sample => sample.Values.Count == 0))
        {
            return panel with { Curves = [.. cell.Select(sample => Draw(sample, []))] };
        }

        var edges = Bins.Edges([.. cell.Select(sample => sample.Values)], hasLogBins);
        return panel with { X = panel.X with { Range = (edges[0], edges[^1]) }, Curves = [.. cell.Select(sample => Draw(sample, edges))] };
    }

    private Curve Draw(Sample sample, double[] edges)
    {
        if (sample.Values.Count == 0)
        {
            return CurveOf(sample, CurveKind.Steps, []);
        }

        List<Bin> own = [.. Bins.Count(sample.Values, edges).Select((count, index) => new Bin(sample, edges[index], edges[index + 1], count))];
        bins.AddRange(own);
        double Middle(Bin bin) => hasLogBins ? Math.Sqrt(bin.From) * Math.Sqrt(bin.To) : (bin.From + bin.To) / 2;
        List<Mark> tops = [.. own.Where(bin => bin.Count > 0).Select(bin => new Mark(Middle(bin), bin.Share))];
        var corners = own.SelectMany(bin => new Mark[] { new(bin.From, bin.Share), new(bin.To, bin.Share) });
        return CurveOf(sample, CurveKind.Steps, tops) with { Outline = [new(edges[0], 0), .. corners, new(edges[^1], 0)] };
    }

    private sealed record Bin(Sample Sample, double From, double To, int Count)
    {
        public double Share => (double)Count / Sample.Values.Count;
    }
}
