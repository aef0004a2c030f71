using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>A line to compare slopes with, on log axes. The paper gives no constants, so it is placed clear of the data and claims no height.</summary>
internal static class SlopeGuide
{
    private const double Clearance = 1.6;

    public static Panel AddTo(Panel panel, string label, Func<double, double> rate)
    {
        var marks = panel.Curves.SelectMany(curve => curve.Marks).ToList();
        double[] xs = [.. marks.Select(mark => mark.X).Distinct().Order()];
        if (xs.Length < 2 || marks.Exists(mark => mark.X <= 0 || mark.Y <= 0))
        {
            return panel;
        }

        var height = marks.Min(mark => mark.Y / rate(mark.X)) / Clearance;
        var guide = new Curve(label, default, CurveKind.Guide, [.. xs.Select(x => new Mark(x, height * rate(x)))]);
        return panel with { Curves = [.. panel.Curves, guide] };
    }
}
