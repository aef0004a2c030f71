namespace TopK.Coordinator.Scheduling;

/// <summary>Notices a user's model that only ever fails. Its counts start anew with each run, which so gives the model another chance.</summary>
internal sealed class ModelWatch(StudyLedger ledger, int mostFailures)
{
    private readonly Dictionary<string, int> failures = [];
    private readonly HashSet<string> proven = [];

    /// <summary>A result names a model by its identity, whatever its role.</summary>
    public bool Uses(SeriesKey series, string model) => Named(series.Models.Concat(ledger.Study.Recording.Metrics), model) is not null;

    public string TextOf(string model) => Named(ledger.Study.Definition.Models, model)?.Text ?? model;

    /// <summary>Takes in a stored result, and returns the models that it shows to be hopeless.</summary>
    public List<string> Judge(BatchResult result)
    {
        var hopeless = new List<string>();
        foreach (var (model, count) in result.FailedCalls.Where(calls => !proven.Contains(calls.Key)))
        {
            failures[model] = failures.GetValueOrDefault(model) + count;
            if (failures[model] < mostFailures)
            {
                continue;
            }

            if (ledger.Index.HasSuccess(series => Uses(series, model)))
            {
                proven.Add(model);
            }
            else
            {
                hopeless.Add(model);
            }
        }

        return hopeless;
    }

    private static ModelSpec? Named(IEnumerable<ModelSpec> models, string identity) => models.FirstOrDefault(model => model.Identity == identity);
}
