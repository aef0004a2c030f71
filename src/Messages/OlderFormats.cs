using System.Globalization;
using Google.Protobuf.Collections;

namespace TopK.Messages;

/// <summary>
/// All that is known of how formats 1 and 2 lay things out. They have a field for each key and metric, where later ones have names.
/// What older releases store or send is read through this, and a study that they can hold is written back in their way.
/// </summary>
public static class OlderFormats
{
    public const int First = 1, Last = 2;

    private static readonly KeyField[] KeyFields =
    [
        Whole("n", cell => cell.N, (cell, n) => cell.N = n, grid => grid.N),
        Text("p", cell => cell.P, (cell, p) => cell.P = p, grid => grid.P),
        Whole("L", cell => cell.L, (cell, l) => cell.L = l, grid => grid.L),
        Text("delta", cell => cell.Delta, (cell, delta) => cell.Delta = delta, grid => grid.Delta),
        Whole("k", cell => cell.K, (cell, k) => cell.K = k, grid => grid.K),
        Text("adversary", cell => cell.Adversary, (cell, spec) => cell.Adversary = spec, grid => grid.Adversaries) with { SpelledDefault = "none" },
        Text("scores", cell => cell.Scores, (cell, spec) => cell.Scores = spec, grid => grid.Scores) with { SpelledDefault = "two-level" },
        Text("link", cell => cell.Link, (cell, spec) => cell.Link = spec, grid => grid.Links),
        Text("graph", cell => cell.Graph, (cell, spec) => cell.Graph = spec, grid => grid.Graphs),
    ];

    /// <summary>What these formats always record, and a later one unless its study says otherwise.</summary>
    public static IReadOnlyList<string> UsualMetrics { get; } = ["accuracy", "exact", "linf", "l2", "graph"];

    public static IReadOnlyList<string> OrUsual(this RepeatedField<string> metrics) => metrics.Count > 0 ? metrics : UsualMetrics;

    /// <summary>An index into the batch's causes.</summary>
    public static int CauseOf(this SeriesResults series, int trial) => series.Causes.Count > 0 ? series.Causes[trial] : series.Hits[trial];

    /// <summary>Of all its columns; −1 if they differ in length.</summary>
    public static int ValueCount(this SeriesResults series, int replicates) =>
        series.Linf.Count == series.L2.Count && (series.Linf.Count == 0 || series.Linf.Count == replicates) ? 2 * series.Linf.Count + series.Values.Count : -1;

    /// <summary>Rewrites a result in the form that its batch came in.</summary>
    public static BatchResult InFormOfItsBatch(this BatchResult result)
    {
        foreach (var series in result.Metrics.Count > 0 ? [] : result.Cells.SelectMany(cell => cell.Series))
        {
            double[] values = [.. series.Values];
            series.Linf.AddRange(values[..result.Count]);
            series.L2.AddRange(values[result.Count..(2 * result.Count)]);
            series.Values.Clear();
            series.Values.AddRange(values[(2 * result.Count)..]);
            for (var trial = 0; trial < series.Causes.Count; trial++)
            {
                series.Hits[trial] = series.Status[trial] >= TrialStatus.Failed ? series.Causes[trial] : series.Hits[trial];
            }

            series.Causes.Clear();
        }

        return result;
    }

    /// <summary>The first release left the field at 0.</summary>
    public static int FormatOrFirst(this StudyData study) => Math.Max(First, study.Format);

    /// <summary>Protobuf ignores unknown fields, so a later definition travels where the first release will refuse it, and not merge its cells.</summary>
    public static StudyEvent AsEvent(this StudyData study) =>
        study.FormatOrFirst() == First ? new() { Defined = study } : new() { DefinedInLaterFormat = study };

    public static ControlRequest AsSubmission(this StudyData study) =>
        study.FormatOrFirst() == First ? new() { Submit = study } : new() { SubmitInLaterFormat = study };

    public static StudyData? Definition(this StudyEvent happened) => happened.Defined ?? happened.DefinedInLaterFormat;

    public static StudyData? Submission(this ControlRequest request) => request.Submit ?? request.SubmitInLaterFormat;

    /// <summary>Lays a definition out as that format does, so that it equals what a release of that format made of the same file.</summary>
    public static void SetFormat(this StudyData study, int format)
    {
        study.Format = format == First ? 0 : format;
        for (var index = 0; index < study.Grids.Count; index++)
        {
            var grid = study.Grids[index];
            var rest = new GridData { PIsLogFactor = grid.PIsLogFactor, Estimators = { grid.Estimators }, TrialBytes = { grid.TrialBytes } };
            if (format <= Last)
            {
                Array.ForEach(KeyFields, field => field.WriteGrid(rest, grid.ValuesOf(field.Name)));
            }
            else
            {
                var older = KeyFields.Select(field => new NamedValues { Name = field.Name, Values = { field.ReadGrid(grid) } });
                rest.Keys.AddRange(grid.Keys.Concat(older).Where(key => key.Values.Count > 0));
            }

            study.Grids[index] = rest;
        }
    }

    /// <summary>A cell as that format has it. One with a key that the older ones lack stays as it is.</summary>
    public static CellData In(this CellData cell, int format)
    {
        if (format > Last || cell.Keys.Length == 0)
        {
            return cell;
        }

        var (values, older) = (cell.Values().ToDictionary(), new CellData());
        foreach (var field in KeyFields)
        {
            field.WriteCell(older, values.Remove(field.Name, out var value) ? value : field.SpelledDefault);
        }

        return values.Count == 0 ? older : cell;
    }

    /// <summary>The column that a field of a series' results holds in these formats, or −1.</summary>
    internal static int ColumnIn(int field) => field switch { SeriesResults.LinfFieldNumber => 0, SeriesResults.L2FieldNumber => 1, _ => -1 };

    internal static IEnumerable<(string Name, string Value)> KeysOf(CellData cell) =>
        KeyFields.Select(field => (field.Name, Value: field.ReadCell(cell))).Where(key => key.Value.Length > 0);

    internal static IEnumerable<string> ValuesOf(GridData grid, string key) => Array.Find(KeyFields, field => field.Name == key)?.ReadGrid(grid) ?? [];

    private static KeyField Text(string name, Func<CellData, string> read, Action<CellData, string> write, Func<GridData, RepeatedField<string>> list) =>
        new(name, read, write, list, (grid, values) => list(grid).AddRange(values));

    private static KeyField Whole(string name, Func<CellData, int> read, Action<CellData, int> write, Func<GridData, RepeatedField<int>> list) => new(
        name,
        cell => Format(read(cell)),
        (cell, text) => write(cell, Parse(text)),
        grid => list(grid).Select(Format),
        (grid, values) => list(grid).AddRange(values.Select(Parse)));

    private static string Format(int value) => value.ToString(CultureInfo.InvariantCulture);

    private static int Parse(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private sealed record KeyField(
        string Name,
        Func<CellData, string> ReadCell,
        Action<CellData, string> WriteCell,
        Func<GridData, IEnumerable<string>> ReadGrid,
        Action<GridData, IEnumerable<string>> WriteGrid)
    {
        /// <summary>What these formats have where a later one leaves the key out.</summary>
        public string SpelledDefault { get; init; } = "";
    }
}
