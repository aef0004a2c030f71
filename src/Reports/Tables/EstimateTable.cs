using TopK.Reports.Trials;

namespace TopK.Reports.Tables;

/// <summary>A row for each item of each fit that gave a result. Item 0 is the strongest.</summary>
public static class EstimateTable
{
    /// <summary>The writer that suits a file's name, or null.</summary>
    public static Action<Stream, StoredStudy>? Exporter(string file) => Path.GetExtension(file).ToUpperInvariant() switch
    {
        ".CSV" => (stream, stored) => Csv.Write(stream, Columns(stored.Study), Rows(stored)),
        ".PARQUET" => (stream, stored) => ParquetFile.Write(stream, Columns(stored.Study), Rows(stored)),
        _ => null,
    };

    private static Columns<ItemRow> Columns(Study study) => new Columns<ItemRow>("R")
        .Keys(study, (row, key) => row.Fit.Series.Cell[key].Text)
        .Text("estimator", row => row.Fit.Series.Estimator)
        .Whole("replicate", row => row.Fit.Replicate)
        .Text("status", row => row.Fit.Status)
        .Whole("item", row => row.Item)
        .Real("truth", row => row.Fit.Truth[row.Item])
        .Real("estimate", row => row.Fit.Estimate[row.Item]);

    private static IEnumerable<ItemRow> Rows(StoredStudy stored) =>
        from trial in stored.Trials()
        where trial.Status != TrialStatus.Failed
        let kept = trial.WithEstimate
        let fit = new Fit(trial.Series, trial.Replicate, trial.StatusName, kept.TruthOf(trial.Replicate), kept.EstimateOf(trial.Replicate).Scores)
        from item in Enumerable.Range(0, fit.Estimate.Count)
        select new ItemRow(fit, item);

    private sealed record Fit(Series Series, int Replicate, string Status, IReadOnlyList<double> Truth, IReadOnlyList<double> Estimate);

    private readonly record struct ItemRow(Fit Fit, int Item);
}
