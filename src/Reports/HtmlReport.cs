using System.Text.Json;
using TopK.Reports.Figures;
using TopK.Reports.Slices;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;

namespace TopK.Reports;

/// <summary>The summary that a person reads. It stays short whatever the study's size, and says where the rest is.</summary>
internal sealed class HtmlReport(StudySummary summary)
{
    public const int MostFigures = 6;

    private const int MostRows = 60, MostProblems = 20, MostDifferences = 10, MostDefinitionCharacters = 20_000;

    // With what follows the figures, the page stays under 3 MB.
    private const int FigureBudget = 2_600_000;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly HtmlPage page = new(summary.Study.Name);
    private readonly ReadingOrder order = new(summary.Study);
    private readonly List<string> leftOut = [];
    private string example = "";

    private Study Study => summary.Study;

    /// <summary>All that comes before the figures.</summary>
    public void Begin()
    {
        WhatWasRun();
        WhatIsMissing();
        Thresholds();
        Slopes();
        Differences();
        example = new Slice(summary.Measures, SliceRequest.From(_ => null), Leeway.OpenKeys).Request.Command(Study.Name);
    }

    public byte[] Finish(IEnumerable<PaintedFigure> figures)
    {
        Figures(figures);
        Results();
        WhatIsLeftOut();
        page.Section("The study");
        var definition = string.Join('\n', StudyJson.Describe(Study.Definition).Select(entry => $"{entry.Key}: {entry.Value?.ToJsonString(Readable)}"));
        page.Element("pre", definition.Length <= MostDefinitionCharacters
            ? definition
            : $"{definition[..MostDefinitionCharacters]} … manifest.json has the rest.");
        return page.Finish();
    }

    private void WhatWasRun()
    {
        page.Section("What was run");
        var (totals, all) = (summary.Totals, Selection.All(Study));
        page.Element("p", $"{Words.Number(totals.Fits)} fits of {Selection.List([.. Study.EstimatorNames])}, in {Words.Count(totals.Cells, "cell")}. "
            + (Study.Definition.Search is { } search
                ? $"Each search seeks the {search.Over} at which {Study.Goal} has probability {search.Target.Text()}. "
                : "")
            + (totals.NoMle > 0 ? $"In {Words.Count(totals.NoMle, "fit")} no MLE existed: those count in accuracy and recovery, not in the errors. " : "")
            + $"Made by topk {Manifest.Version.Split('+')[0]}, numerics revision {Study.Settings.Revision}.");
        foreach (var notice in new[] { StudyRevision.Notice(Study.Settings.Revision), totals.NoteOnMissingMles, summary.NoteOnEmptyMetrics }.OfType<string>())
        {
            page.Element("p", notice, "warning");
        }

        var keys = Study.Keys.Where(key => key != Study.Rule.Over && all.Values(key).Count > 0);
        page.Element("pre", string.Join('\n', keys.Select(key => $"{key,-10} {Selection.List(all.Values(key))}")));
    }

    private void WhatIsMissing()
    {
        if (summary.Warnings.Count > 0)
        {
            page.Section("Warnings of the study's code");
            List(summary.Warnings.Select(warning => warning with { Text = Problems.WithoutNumbers(warning.Text) }));
        }

        page.Section("Failed or missing");
        if (summary.Outline.Objection is { } objection)
        {
            page.Element("p", objection, "warning");
        }

        var (missing, failed) = (summary.Totals.Missing, summary.Totals.Failed);
        if (missing + failed == 0)
        {
            page.Element("p", "Nothing: every trial has its result.");
            return;
        }

        page.Element("p", $"{Words.Number(missing)} fits have no result yet, and {Words.Number(failed)} failed. Their cells give no threshold.", "warning");
        List(summary.Problems);
    }

    private void List(IEnumerable<CauseCount> problems)
    {
        foreach (var problem in problems.Take(MostProblems).Select(count => count.ToProblem()))
        {
            var replay = problem.ReplayCommand(Study.Name, Study.Definition.HasCode);
            page.Element("pre", $"{Words.Number(problem.Count)} trials: {problem.Cause}\n{replay}", "warning");
        }
    }

    private void Thresholds()
    {
        if (summary.Thresholds.Count > 0)
        {
            page.Section("Thresholds");
            var statuses = summary.Thresholds.CountBy(threshold => threshold.Status)
                .Select(status => $"{Words.Number(status.Value)} {Threshold.NameOf(status.Key)}");
            page.Element("p", $"Where {Study.Goal} reaches the target, with 95 % intervals: {string.Join(", ", statuses)}.");
            if (summary.NoteOnThresholds is { } note)
            {
                page.Element("p", note, "warning");
            }

            var found = summary.Thresholds.Where(threshold => threshold.IsFound || summary.Thresholds.Count <= MostRows).ToList();
            Sample("rows of thresholds.csv with a number", StudyTables.Thresholds(Study), order.Sort(found, threshold => threshold.Cell), found.Count);
            if (found.Count < summary.Thresholds.Count)
            {
                leftOut.Add($"The table of thresholds has none of the {Words.Count(summary.Thresholds.Count - found.Count, "row")} without a number.");
            }
        }
    }

    private void Slopes()
    {
        if (summary.PowerLaws.Count == 0)
        {
            return;
        }

        page.Section("Slopes");
        page.Element("p", "Of thresholds on log axes. The intervals allow for thresholds that share graphs.");
        if (summary.PowerLaws.Count <= MostRows)
        {
            page.Table(StudyTables.Slopes, summary.PowerLaws);
            return;
        }

        var groups = summary.PowerLaws.GroupBy(
            law => (law.Thresholds[0].Over, law.Against, law.Thresholds[0].Estimator), (_, laws) => laws.OrderBy(law => law.Slope).ToList());
        var columns = new Columns<List<PowerLaw>>("G4")
            .Text("of", laws => laws[0].Quantity)
            .Text("over", laws => laws[0].Thresholds[0].Over.Name)
            .Text("against", laws => laws[0].Against.Name)
            .Text("estimator", laws => laws[0].Thresholds[0].Estimator)
            .Whole("lines", laws => laws.Count)
            .Real("least slope", laws => laws[0].Slope)
            .Real("median", laws => laws[laws.Count / 2].Slope)
            .Real("greatest", laws => laws[^1].Slope);
        page.Table(columns, [.. groups]);
        leftOut.Add($"The {Words.Number(summary.PowerLaws.Count)} slopes one by one are in slopes.csv.");
    }

    private void Differences()
    {
        var baseline = PairedFigure.BaselineOf(Study);
        var (counts, largest) = (new Dictionary<string, (int Cells, int Better, int Worse)>(), new PriorityQueue<PairedDifference, double>());
        foreach (var pair in summary.AccuracyAgainst(baseline))
        {
            var (cells, better, worse) = counts.GetValueOrDefault(pair.Estimator);
            counts[pair.Estimator] = (cells + 1, better + (pair.Simultaneous.Low > 0 ? 1 : 0), worse + (pair.Simultaneous.High < 0 ? 1 : 0));
            if (pair.IsClear)
            {
                largest.Enqueue(pair, Math.Abs(pair.Difference.Value));
                _ = largest.Count > MostDifferences && largest.TryDequeue(out _, out _);
            }
        }

        if (counts.Count == 0)
        {
            return;
        }

        page.Section("Paired differences");
        page.Element("p", $"Accuracy against {baseline}, on the same trials. "
            + "A difference is clear if its 95 % interval, held for all cells at once, leaves out 0.");
        var columns = new Columns<string>("G4").Text("estimator", name => name).Whole("cells", name => counts[name].Cells);
        page.Table(columns.Whole("clearly better", name => counts[name].Better).Whole("clearly worse", name => counts[name].Worse), [.. counts.Keys]);
        if (largest.Count > 0)
        {
            page.Element("p", "The largest clear differences:");
            var rows = largest.UnorderedItems.OrderByDescending(entry => entry.Priority).Select(entry => entry.Element);
            page.Table(StudyTables.Paired(Study).FindAll(column => column.Name is not ("metric" or "difference_se" or "low" or "high")), [.. rows]);
        }

        leftOut.Add("The other pairs of estimators, and the other metrics, are in paired.csv.");
    }

    private void Figures(IEnumerable<PaintedFigure> figures)
    {
        var (shown, others) = (0, new List<string>());
        foreach (var (figure, svg, narrow) in figures)
        {
            if (shown == MostFigures || page.Length + (svg.Value.Length + narrow.Value.Length) * 4 / 3 > FigureBudget)
            {
                others.Add(figure.Name);
                continue;
            }

            if (shown++ == 0)
            {
                page.Section("Figures");
            }

            page.Figure(figure.Title, svg.Value, narrow.Value, $"{figure.Caption} Files: {figure.Name}.svg and .png.");
        }

        leftOut.AddRange(others.Count > 0 ? [$"A report's folder also has these figures: {string.Join(", ", others)}."] : []);
        if (summary.Rows.Count < summary.Totals.Rows)
        {
            leftOut.Add(
                $"The figures of cells show {Words.Number(summary.Rows.Count)} of the {Words.Number(summary.Totals.Rows)} rows: a few values of each key.");
        }
    }

    private void Results()
    {
        if (summary.Totals.Rows > 2 * MostRows || Study.Rule.ChoosesCells)
        {
            leftOut.Add($"The {Words.Number(summary.Totals.Rows)} rows of cells and estimators are in summary.csv.");
            return;
        }

        page.Section("Results");
        string[] shown = ["estimator", "trials", "failed", "missing", "no_mle", "accuracy", "accuracy_se", "exact", "exact_low", "exact_high"];
        var metrics = summary.Measures.All.Select(metric => metric.Column);
        var columns = StudyTables.Summary(summary.Measures).FindAll(column => column.IsKey || shown.Concat(metrics).Contains(column.Name));
        page.Table(columns, order.Sort(summary.Rows, row => row.Series.Cell));
        leftOut.Add("The other columns of each cell are in summary.csv.");
    }

    private void WhatIsLeftOut()
    {
        page.Section("Left out");
        leftOut.ForEach(line => page.Element("p", line));
        page.Element("p", "To draw any slice for a paper, or to explore in a browser:");
        page.Element("pre", $"{example} --out figure.pdf\ntopk view");
    }

    private void Sample<TRow>(string rowsOf, Columns<TRow> columns, List<TRow> rows, int all)
    {
        var count = Math.Min(rows.Count, MostRows);
        if (count > 0)
        {
            page.Table(columns, [.. Evenly.Places(rows.Count, count).Select(place => rows[place])]);
        }

        leftOut.AddRange(count < all ? [$"The table above has {count} of the {Words.Number(all)} {rowsOf}, evenly spread."] : []);
    }
}
