using TopK.Reports.Tables;

namespace TopK.Reports;

/// <summary>A table for a reader, whose screen may be narrow: what is the same in every row is said once.</summary>
/// <param name="Note">Empty if nothing is the same.</param>
internal sealed record HtmlTable(string Note, List<HtmlColumn> Columns, List<string[]> Rows)
{
    private static readonly string[] Labels = ["over", "target", "setting"], Counts = ["trials", "failed", "missing", "no_mle", "points", "cells"];

    /// <param name="answer">The column that the table is there for.</param>
    public static HtmlTable Of<TRow>(IReadOnlyList<Column<TRow>> columns, IReadOnlyList<TRow> rows, string answer)
    {
        if (rows.Count == 0)
        {
            return new("", [], []);
        }

        static bool IsLabel(Column<TRow> column) => column.IsKey || Labels.Contains(column.Name) || (column.Type == ColumnType.Text && column.Name != "status");
        bool IsConstant(Column<TRow> column) => rows.All(row => column.Text(row) == column.Text(rows[0]));
        var constant = columns.Where(column => IsLabel(column) || column.Type == ColumnType.Text || Counts.Contains(column.Name)).Where(IsConstant).ToList();
        var shared = constant.Where(column => column.Text(rows[0]).Length > 0).Select(column => $"{column.Name} = {column.Text(rows[0])}").ToList();
        var shown = columns.Except(constant).OrderByDescending(IsLabel).ToList();
        return new(
            shared.Count > 0 ? $"In every row {string.Join(", ", shared)}." : "",
            shown.ConvertAll(column => new HtmlColumn(column.Name, column.Type == ColumnType.Text, column.Name == answer)),
            [.. rows.Select(row => shown.Select(column => column.Brief(row)).ToArray())]);
    }
}

internal sealed record HtmlColumn(string Name, bool IsText, bool IsAnswer);
