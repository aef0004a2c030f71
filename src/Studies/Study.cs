using System.Security.Cryptography;
using Google.Protobuf;
using TopK.Messages.Released;
using TopK.Studies.Sampling;

namespace TopK.Studies;

/// <summary>A valid study definition, with its grids expanded.</summary>
public sealed class Study
{
    private readonly Dictionary<Cell, Point> points = [];
    private readonly bool namesBaseGraph;

    /// <param name="earlier">A definition whose cells this one shares, where they are equal.</param>
    public Study(StudyData data, Study? earlier = null)
    {
        Data = data;
        Keys = [.. GridKeys.All.Where(key => data.Grids.Any(grid => grid.Uses(key)))];
        var used = data.Grids.SelectMany(grid => grid.EstimatorsIn(data));
        Estimators = [.. data.Estimators.Union(used).Intersect(used)];
        Rule = data.Search is null ? TrialRule.Of(data.Trials) : SearchRule.Of(data.Search);
        Recording = new(Recording.Of(data));
        namesBaseGraph = data.Grids.SelectMany(grid => grid.ValuesOf(GridKeys.Graph.Name)).Any(spec => !Specs.IsRealGraph(spec));
        UniteGrids(earlier);
        Points = [.. points.Values.OrderBy(point => point.Cell, Cell.Order)];
    }

    public StudyData Data { get; }

    public string Name => Data.Name;

    public FixedSettings FixedSettings => Data.FixedSettings;

    /// <summary>The keys that its tables show.</summary>
    public ImmutableArray<GridKey> Keys { get; }

    /// <summary>Every estimator that some cell uses, in the order of the tables.</summary>
    public ImmutableArray<string> Estimators { get; }

    /// <summary>As tables name them.</summary>
    public IReadOnlyList<string> EstimatorNames => field ??= [.. Estimators.Select(Specs.Plain)];

    /// <summary>Tells this definition from any other of its name.</summary>
    public string Fingerprint => field ??= FingerprintOf(Data);

    public ISamplingRule Rule { get; }

    public Recording Recording { get; }

    public ModelParameters Parameters => field ??= new(Data);

    /// <summary>The probabilities of exact recovery at which it has thresholds.</summary>
    public IReadOnlyList<string> Targets => Data.Search is { } search ? [search.Target] : Data.Targets;

    /// <summary>The union of the grids, in the order of the tables.</summary>
    public ImmutableArray<Point> Points { get; }

    /// <summary>Without the sizes, which a coordinator may add, and the files' contents, for which their ids stand.</summary>
    public static string FingerprintOf(StudyData data)
    {
        var essence = ReleasedForms.Of(data.Beside(data));
        foreach (var grid in essence.Grids)
        {
            grid.TrialBytes.Clear();
        }

        return Convert.ToHexStringLower(SHA256.HashData(essence.ToByteArray()));
    }

    /// <summary>A key's value in a table. A study that names no base graph calls G(n, p) what releases did.</summary>
    public string Spelling(GridKey key, string text) => key == GridKeys.Graph && !namesBaseGraph ? GridKeys.Graph.AsReleased(text) : text;

    public Point? Find(Cell cell) => points.GetValueOrDefault(cell);

    private void UniteGrids(Study? earlier)
    {
        foreach (var grid in Data.Grids)
        {
            var estimators = InOrder(grid.EstimatorsIn(Data));
            foreach (var (made, logFactor) in grid.Cells())
            {
                var cell = earlier?.Find(made)?.Cell ?? made;
                var point = new Point(cell, logFactor, estimators);
                points[cell] = points.TryGetValue(cell, out var twin) ? Merge(twin, point) : point;
            }
        }
    }

    private Point Merge(Point first, Point second) => first with
    {
        LogFactor = new[] { first.LogFactor, second.LogFactor }.Min(),
        Estimators = InOrder([.. first.Estimators, .. second.Estimators]),
    };

    private ImmutableArray<string> InOrder(IReadOnlyList<string> estimators) => [.. Estimators.Intersect(estimators)];
}
