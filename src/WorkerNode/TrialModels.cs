using TopK.Algorithms.Custom;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Trials;
using TopK.Studies.Keys;
using TopK.WorkerNode.Code;

namespace TopK.WorkerNode;

/// <summary>Turns a study's terms into the algorithms', for one batch.</summary>
public sealed class TrialModels : IDisposable
{
    private readonly FixedSettings settings;
    private readonly FileCache files;
    private readonly CallLimits limits;
    private readonly PythonSession python;
    private readonly Dictionary<string, IEstimator> estimators = [];

    internal TrialModels(Batch batch, FileCache files, CancellationToken cancellation)
    {
        (settings, this.files) = (batch.FixedSettings, files);
        limits = new(batch.CodeSeconds.Length > 0 ? (double)Decimals.Parse(batch.CodeSeconds) : 0, files.Print, cancellation) { Debugger = files.Debugger };
        python = files.Python(limits);
        Recording = new(batch.Metrics);
    }

    internal Recording Recording { get; }

    internal IReadOnlyList<string> Runtimes => python.Runtimes;

    internal List<(string Model, string Text)> Warnings => limits.Warnings;

    /// <summary>The spec of the user's model that was called last.</summary>
    internal string? LatestOwn => limits.Latest?.Spec;

    public static ReweightOptions Reweighting(FixedSettings settings) => new()
    {
        Oracle = Enum.Parse<Oracle>(settings.Oracle, ignoreCase: true),
        Schedule = Enum.Parse<Schedule>(settings.Schedule, ignoreCase: true),
        Target = (double)Decimals.Parse(settings.Target),
        Epsilon = (double)Decimals.Parse(settings.Epsilon),
        MaxRounds = settings.MaxRounds,
        Revision = settings.Revision(),
    };

    public void Dispose() => python.Dispose();

    internal GraphModel Graph(Cell cell)
    {
        var root = StreamKey.Of(settings.Seed);
        root = settings.IndependentGraphs ? SettingOf(cell).Identify(root) : root;
        var adversary = Own(ModelRole.Adversary, cell[GridKeys.Adversary].Identity) is var (own, place) ? new CustomAdversary(own, place) : null;
        var graph = cell[GridKeys.Graph];
        var design = Specs.IsRealGraph(graph.Identity) ? files.Design(Specs.FileOf(graph.Identity)!) : null;
        var isDrawnOtherwise = design is null && !GridKeys.Graph.Omits(graph.Text);
        (string, IBaseGraph)? drawn = isDrawnOtherwise ? (graph.Text, BaseGraph(graph.Identity)) : null;
        return new(root, cell.N, cell.P, cell.Adversary, Reweighting(settings), adversary, design, drawn);
    }

    internal OutcomeModel Outcomes(GraphModel graph, Cell cell)
    {
        IScoreProfile? fitted = cell.Scores == FittedScores.Name ? new FittedScores(graph.Design?.Fitted) : null;
        var scores = Own(ModelRole.Scores, cell[GridKeys.Scores].Identity) is var (own, place) ? new CustomScores(own, place, own.HasRandomScores) : fitted;
        var link = Own(ModelRole.Link, cell[GridKeys.Link].Identity) is var (ownLink, linksPlace) ? new CustomLink(ownLink.WinChances, linksPlace) : null;
        return new(graph, SettingOf(cell), scores, link);
    }

    internal IEstimator Estimator(string spec)
    {
        if (!estimators.TryGetValue(spec, out var estimator))
        {
            estimators[spec] = estimator = Own(ModelRole.Estimator, spec) is var (own, place)
                ? new CustomEstimator(own, place, ObjectionToExtra)
                : Catalog.Estimators.Create(spec);
        }

        return estimator;
    }

    internal Func<TrialResult, double> Metric(string spec) =>
        Own(ModelRole.Metric, spec) is var (own, place) ? new CustomMetric(own, place).Measure : Catalog.Metrics.Create(spec).Measure!;

    /// <summary>Null for a built-in model.</summary>
    internal (ICustomModel Model, string Place)? Own(ModelRole role, string spec)
    {
        if (Specs.FileOf(spec) is not { } id)
        {
            return null;
        }

        var (file, parts) = (files.Code(id), Specs.Plain(spec).Split(':'));
        var isPython = file.IsPython();
        var model = (isPython ? python.Load(file) : files.CSharp(id).Models).FirstOrDefault(model => model.Role == role && model.Key == parts[0])
            ?? throw new UnusableFileException(id, $"{file.Name} defines no '{parts[0]}' on this machine.");
        var call = new ModelCall(spec, file, model, parts[1..].Select(part => part.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]));
        return (isPython ? new PythonModel(call, python) : new CSharpModel(call, files.CSharp(id), limits), call.Place);
    }

    private IBaseGraph BaseGraph(string spec) => Own(ModelRole.Graph, spec) is var (own, place) ? new CustomGraph(own, place) : Catalog.Graphs.Create(spec);

    private string? ObjectionToExtra(string name) => Recording.Columns.Any(metric => metric.Column == name.Replace('-', '_'))
        ? "the study has a metric of that name"
        : Studies.Metric.ObjectionTo(name);

    private static OutcomeSetting SettingOf(Cell cell) => new(cell.L, cell.Delta, cell.K, cell.Scores, cell[GridKeys.Link].Text);
}
