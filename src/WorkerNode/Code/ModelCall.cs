using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>What the calls of one batch share.</summary>
/// <param name="Seconds">The limit of each.</param>
/// <param name="Print">Gets what the code prints, if anyone wants it.</param>
internal sealed record CallLimits(double Seconds, Action<string>? Print, CancellationToken Cancellation)
{
    /// <summary>The model that is running, or ran last.</summary>
    public ModelCall? Latest { get; set; }

    /// <summary>Fires when the call is overdue or no longer wanted.</summary>
    public CancellationTokenSource StartAlarm()
    {
        var alarm = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        alarm.CancelAfter(TimeSpan.FromSeconds(Seconds));
        return alarm;
    }

    public LostCallException Overdue(string place)
    {
        Cancellation.ThrowIfCancellationRequested();
        return LostCallException.Timeout(place, Seconds);
    }
}

/// <summary>One of a file's models, with the values that a spec gives its parameters.</summary>
internal sealed record ModelCall(string Spec, Attachment File, UserModel Model, IReadOnlyDictionary<string, string> Values)
{
    public string Place { get; } = $"{File.Name}:{Model.Line}: {Model.Key}";

    public EstimatorGraph Graph => Enum.Parse<EstimatorGraph>(Model.Graph, ignoreCase: true);
}

/// <summary>A model of any role. Only the interface of its own is used.</summary>
internal interface ICustomModel : ICustomEstimator, ICustomAdversary, ICustomRandomScores, ICustomGraph, ICustomMetric
{
    bool HasRandomScores { get; }

    /// <summary>A link, on all the leads of a trial in one call.</summary>
    double[] WinChances(double[] leads);
}
