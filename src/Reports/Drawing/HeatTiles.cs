using ScottPlot;
using SkiaSharp;

namespace TopK.Reports.Drawing;

/// <summary>A heat map drawn as rectangles. ScottPlot's own is a bitmap, which SVG viewers blur.</summary>
internal sealed class HeatTiles(Heat heat) : IPlottable
{
    private static readonly ScottPlot.Colormaps.Viridis Scale = new();

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public static Color Colour(Heat heat, double value) => heat.Classes is null ? Scale.GetColor(value) : Theme.Colour((int)value);

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        var tiles = from row in Enumerable.Range(0, heat.Values.GetLength(0))
                    from run in Runs(row)
                    where !double.IsNaN(run.Value)
                    group Axes.GetPixelRect(new(run.From - 0.5, run.To - 0.5, row - 0.5, row + 0.5)) by Colour(heat, run.Value).ToSKColor();
        foreach (var ofColour in tiles)
        {
            using var path = new SKPath();
            foreach (var tile in ofColour)
            {
                path.AddRect(tile.ToSKRect().Standardized);
            }

            using var paint = new SKPaint { Color = ofColour.Key };
            rp.Canvas.DrawPath(path, paint);
        }
    }

    /// <summary>Equal neighbours make one rectangle, which keeps the SVG of a dense graph small.</summary>
    private IEnumerable<(int From, int To, double Value)> Runs(int row)
    {
        for (int from = 0, to = 1, columns = heat.Values.GetLength(1); from < columns; to++)
        {
            if (to == columns || heat.Values[row, to] != heat.Values[row, from])
            {
                yield return (from, to, heat.Values[row, from]);
                from = to;
            }
        }
    }
}
