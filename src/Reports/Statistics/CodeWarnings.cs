using TopK.Reports.Tables;

namespace TopK.Reports.Statistics;

/// <summary>warnings.csv: how many trials of each cell gave a warning at each line of the study's code.</summary>
internal static class CodeWarnings
{
    public const string File = "warnings.csv";

    /// <summary>A message is left out, since it may differ from trial to trial, and the stored one is whichever came first.</summary>
    public static void Write(Stream stream, StudySummary summary)
    {
        var columns = new Columns<CauseCount>("G10")
            .Keys(summary.Study, (row, key) => row.Series.Cell[key].Text)
            .Text("line", row => Csv.Inert(row.Origin.TrimEnd(':')))
            .Whole("trials", row => row.Count)
            .Whole("first_replicate", row => row.Replicate);
        var rows = summary.WarningsByCell.OrderBy(row => row.Series.Cell, Cell.Order).ThenBy(row => row.Origin, StringComparer.Ordinal);
        Csv.Write(stream, columns, rows.ToList());
    }
}
