namespace TopK.Coordinator.Scheduling;

/// <summary>Notices a user's model that only ever fails. Its counts start anew with each run, which so gives the model another chance.</summary>
internal sealed class ModelWatch(StudyLedger ledger, int mostFailures)
{
    private readonly Dictionary<string, int> failures = [];
    private readonly HashSet<string> proven = [];

    public bool Uses(SeriesKey series, string model) => series.Models.Contains(model) || ledger.Study.Recording.Specs.Contains(model);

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

            if (ledger.Tallies.HasSuccess(series => Uses(series, model)))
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
}
