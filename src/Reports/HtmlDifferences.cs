using TopK.Reports.Figures;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;

namespace TopK.Reports;

/// <summary>The report's section on each estimator against one baseline, in every metric.</summary>
internal static class HtmlDifferences
{
    private const int LargestOfAMetric = 4;

    /// <returns>What it leaves out, in sentences.</returns>
    public static List<string> Write(HtmlPage page, StudySummary summary)
    {
        var baseline = PairedFigure.BaselineOf(summary.Study);
        var ofOtherMetrics = PairedFigure.Against(baseline, summary.PairedOfKeptRows).Where(pair => pair.Metric != Recording.Accuracy);
        var (tallies, largest) = Count(summary.AccuracyAgainst(baseline).Concat(ofOtherMetrics));
        if (tallies.Count == 0)
        {
            return [];
        }

        page.Section("Paired differences");
        page.Element("p", $"Each estimator less {baseline}, on the same trials. "
            + "A difference is clear if its 95 % interval, held for all cells of that metric at once, leaves out 0.");
        var columns = new Columns<Tally>("G4")
            .Text("metric", tally => tally.Metric)
            .Text("estimator", tally => tally.Estimator)
            .Whole("cells", tally => tally.Cells)
            .Whole("clearly higher", tally => tally.Higher)
            .Whole("clearly lower", tally => tally.Lower);
        page.Table(HtmlTable.Of(columns, tallies, answer: ""));
        if (largest.Count > 0)
        {
            page.Element("p", "The largest clear differences of each metric:");
            var brief = StudyTables.Paired(summary.Study).FindAll(column => column.Name is not ("difference_se" or "low" or "high"));
            page.Table(HtmlTable.Of(brief, largest, answer: "difference"));
        }

        List<string> leftOut = ["The other pairs of estimators are in paired.csv."];
        if (summary.Rows.Count < summary.Totals.Rows)
        {
            leftOut.Add("The paired differences of metrics other than accuracy are those of the cells that the figures show.");
        }

        return leftOut;
    }

    private static (List<Tally> Tallies, List<PairedDifference> Largest) Count(IEnumerable<PairedDifference> pairs)
    {
        var tallies = new Dictionary<(string, string), Tally>();
        var largest = new Dictionary<string, List<PairedDifference>>();
        foreach (var pair in pairs)
        {
            var place = (pair.Metric, pair.Estimator);
            tallies[place] = (tallies.GetValueOrDefault(place) ?? new(pair.Metric, pair.Estimator)).With(pair);
            if (pair.IsClear)
            {
                var rivals = largest.GetValueOrDefault(pair.Metric, []).Append(pair);
                largest[pair.Metric] = [.. rivals.OrderByDescending(each => Math.Abs(each.Difference.Value)).Take(LargestOfAMetric)];
            }
        }

        return ([.. tallies.Values.GroupBy(tally => tally.Metric).SelectMany(ofMetric => ofMetric)], [.. largest.Values.SelectMany(ofMetric => ofMetric)]);
    }

    private sealed record Tally(string Metric, string Estimator, int Cells = 0, int Higher = 0, int Lower = 0)
    {
        public Tally With(PairedDifference pair) =>
            this with { Cells = Cells + 1, Higher = Higher + (pair.Simultaneous.Low > 0 ? 1 : 0), Lower = Lower + (pair.Simultaneous.High < 0 ? 1 : 0) };
    }
}
