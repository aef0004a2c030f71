using TopK.Studies.Ledger;

namespace TopK.WorkerNode;

/// <summary>Gathers the warnings of a batch. It keeps the first message of each line of code, which bounds their size.</summary>
internal sealed class WarningWriter
{
    private readonly Dictionary<string, (string Text, Dictionary<Source, RangeSet> Replicates)> byOrigin = [];

    /// <param name="fit">The estimator in whose fit or metrics it came. Null for a step that the cell's estimators share.</param>
    public void Add(string text, Cell cell, ModelSpec model, ModelSpec? fit, int replicate)
    {
        var origin = Problems.OriginOf(text);
        byOrigin.TryAdd(origin, (text, []));
        var (replicates, source) = (byOrigin[origin].Replicates, new Source(cell, model, fit));
        replicates[source] = replicates.GetValueOrDefault(source).With(replicate, replicate + 1);
    }

    public IEnumerable<SetAside> ToData() =>
        byOrigin.Values.Select(line => new SetAside { Cause = line.Text, Spans = { line.Replicates.Select(each => SpanOf(each.Key, each.Value)) } });

    private static SeriesSpan SpanOf(Source source, RangeSet replicates)
    {
        var span = new SeriesTrials(new(source.Cell, source.Model), replicates).ToSpan();
        if (source.Fit is not null && source.Fit != source.Model)
        {
            span.Fit = source.Fit.Identity;
        }

        return span;
    }

    private readonly record struct Source(Cell Cell, ModelSpec Model, ModelSpec? Fit);
}
