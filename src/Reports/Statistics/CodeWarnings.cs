using TopK.Reports.Tables;

namespace TopK.Reports.Statistics;

/// <summary>warnings.csv: how many trials of each cell gave a warning at each line of the study's code.</summary>
internal static class CodeWarnings
{
    public const string File = "warnings.csv";

    /// <summary>A message is left out, since it may differ from trial to trial, and the stored one is whichever came first.</summary>
    public static void Write(Stream stream, StudyOutline outline)
    {
        var columns = new Columns<Problem>("G10")
            .Keys(outline.Study, (row, key) => Cell.From(row.Cell)[key].Text)
            .Text("line", row => Csv.Inert(Problems.OriginOf(row.Cause).TrimEnd(':')))
            .Whole("trials", row => row.Count)
            .Whole("first_replicate", row => row.Replicate);
        var rows = outline.WarningsByCell().OrderBy(row => Cell.From(row.Cell), Cell.Order).ThenBy(row => row.Cause, StringComparer.Ordinal);
        Csv.Write(stream, columns, rows.ToList());
    }
}
