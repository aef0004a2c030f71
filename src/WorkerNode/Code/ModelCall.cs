using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>Lets Python stop at a breakpoint.</summary>
/// <param name="Prompt">Shows what the debugger says, and returns the next command, or null if there will be none.</param>
/// <param name="OpensErrors">Whether it also stops where a model throws.</param>
public sealed record Debugger(Func<string, string?> Prompt, bool OpensErrors);

/// <summary>What the calls of one batch share.</summary>
/// <param name="Seconds">The limit of each.</param>
/// <param name="Print">Gets what the code prints, if anyone wants it.</param>
internal sealed record CallLimits(double Seconds, Action<string>? Print, CancellationToken Cancellation)
{
    /// <summary>The model that is running, or ran last.</summary>
    public ModelCall? Latest { get; set; }

    public Debugger? Debugger { get; init; }

    /// <summary>Those that nobody has taken yet, each with its model's spec.</summary>
    public List<(ModelSpec Model, string Text)> Warnings { get; } = [];

    public void Warn(ModelSpec model, string text)
    {
        Print?.Invoke($"warning: {text}");
        Warnings.Add((model, text));
    }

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
internal sealed record ModelCall(ModelSpec Spec, Attachment File, UserModel Model, IReadOnlyDictionary<string, string> Values)
{
    public string Place { get; } = $"{Model.File ?? File.Name}:{Model.Line}: {Model.Key}";

    public EstimatorGraph Graph => Enum.Parse<EstimatorGraph>(Model.Graph, ignoreCase: true);
}

/// <summary>A model of any role. Only the interface of its own is used.</summary>
internal interface ICustomModel : ICustomEstimator, ICustomMetric, ICustomOutcomes, ICustomSampler
{
    bool HasRandomScores { get; }

    /// <param name="k">0 in a cell with no top.</param>
    OwnTruth Truth(int n, int k, double? delta, Random random);

    OwnEdges Edges(int n, double p, Random random);

    OwnEdges AddEdges(GraphData graph, Random random);

    /// <summary>A link, on all the leads of a trial in one call.</summary>
    double[] WinChances(double[] leads);
}
