using System.Diagnostics;
using TopK.Reports;
using TopK.Reports.Statistics;
using TopK.WorkerNode;

namespace TopK.Hosting.Web;

/// <summary>Each study's leading figure. Drawing one reads the whole journal, so it is redrawn only as often as takes a tenth of a core.</summary>
internal sealed class LiveCurves
{
    private readonly Dictionary<string, (byte[] Svg, long FreshUntil)> drawn = [];

    /// <summary>Empty while the study has no results.</summary>
    public byte[] Svg(string study, Func<StudySummary> summarise)
    {
        lock (drawn)
        {
            drawn.Where(entry => entry.Value.FreshUntil < Environment.TickCount64).ToList().ForEach(stale => drawn.Remove(stale.Key));
            if (!drawn.TryGetValue(study, out var curve))
            {
                var clock = Stopwatch.StartNew();
                var svg = ReportFolder.LeadingFigure(summarise(), TrialDetail.FirstGraph);
                drawn[study] = curve = (svg, Environment.TickCount64 + Math.Max(1000, 9 * clock.ElapsedMilliseconds));
            }

            return curve.Svg;
        }
    }
}
