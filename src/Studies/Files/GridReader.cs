using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;

namespace TopK.Studies.Files;

/// <summary>Reads one grid, and checks that each of its cells can be computed.</summary>
internal sealed class GridReader(InputValue input, StudyData study)
{
    public static readonly Bounds N = new("n", 2, Limits.Items, IsWhole: true);
    public static readonly Bounds P = new("p", 0, 1, ExcludesMin: true);
    public static readonly Bounds L = new("L", 1, Limits.Comparisons, IsWhole: true);
    public static readonly Bounds Delta = new("delta", 0, Limits.Delta);
    public static readonly Bounds K = new("k", 1, Limits.Items, IsWhole: true);

    private readonly Fields fields = input.Fields("A grid", [.. Cell.Keys, "estimators"]);

    public static List<string> ReadEstimators(InputValue input) => ModelList.Read(input, "estimator", Catalog.Estimators);

    /// <param name="cellsLeft">How many cells the study may still have.</param>
    public GridData Read(double cellsLeft)
    {
        if (study.Search?.Over is { } over && fields[over] is { } given)
        {
            throw given.Error($"The search is over '{over}', so leave '{over}' out of the grid.");
        }

        var logFactor = (fields["p"] as Map)?.Find("log-factor") is null ? null : fields.Required("p").Fields("'p'", "log-factor")["log-factor"];
        var grid = new GridData
        {
            N = { Values(N).Select(n => (int)n) },
            P = { (logFactor is null ? Values(P) : ValueList.Read(logFactor, new("log-factor", 0.001m, Limits.Items))).Select(Decimals.Text) },
            PIsLogFactor = logFactor is not null,
            L = { Values(L).Select(l => (int)l) },
            Delta = { Values(Delta).Select(Decimals.Text) },
            K = { Values(K).Select(k => (int)k) },
            Adversaries = { fields["adversary"] is { } adversary ? ModelList.Read(adversary, "adversary", Catalog.Adversaries) : ["none"] },
            Scores = { fields["scores"] is { } scores ? ModelList.Read(scores, "score profile", Catalog.Scores) : ["two-level"] },
            Estimators = { fields["estimators"] is { } estimators ? ReadEstimators(estimators) : [] },
        };
        if (grid.CellCount() > cellsLeft)
        {
            throw input.Error($"With this grid of {Words.Count(grid.CellCount(), "cell")}, the study passes the limit of {Words.Count(Limits.Cells, "cell")}.");
        }

        Check(grid);
        return grid;
    }

    /// <summary>The searched key stands as 0.</summary>
    private List<decimal> Values(Bounds bounds) => study.Search?.Over == bounds.Key ? [0] : ValueList.Read(fields.Required(bounds.Key), bounds);

    /// <summary>The values that a key takes, or the ends of its search.</summary>
    private IEnumerable<decimal> Extent(string key, IEnumerable<string> values) =>
        (study.Search?.Over == key ? [study.Search.From, study.Search.To] : values).Select(Decimals.Parse);

    private void Check(GridData grid)
    {
        if (grid.K.Max() >= grid.N.Min())
        {
            throw fields.Required("k").Error($"'k' must be less than 'n', but the grid has k = {grid.K.Max()} and n = {grid.N.Min()}.");
        }

        var reweights = (grid.Estimators.Count > 0 ? grid.Estimators : study.Estimators).Any(spec => Catalog.Estimators.Create(spec).View == GraphView.Reweighted);
        var largestDelta = (double)Extent("delta", grid.Delta).Max();
        foreach (var n in grid.N)
        {
            Object("adversary", grid.Adversaries, spec => Catalog.Adversaries.Create(spec).Objection(n));
            Object("scores", grid.Scores, spec => Catalog.Scores.Create(spec).Objection(n, grid.K.Max(), largestDelta));
            foreach (var given in Extent("p", grid.P))
            {
                CheckGraph(n, grid.PIsLogFactor ? Grid.ProbabilityAt(given, n) : given, grid, reweights);
            }
        }
    }

    private void CheckGraph(int n, decimal p, GridData grid, bool reweights)
    {
        var at = fields["p"] ?? input;
        if (p > 1)
        {
            throw at.Error($"At n = {n} this log-factor gives p = {p.Text()}, and p must lie in (0, 1].");
        }

        if (reweights && GraphModel.DegreeCap(n, p) < 1)
        {
            throw at.Error($"At n = {n} and p = {p.Text()} the degree cap ⌊2np⌋ is 0, so nothing can be reweighted. Raise p, or leave out the weighted estimators.");
        }

        foreach (var adversary in grid.Adversaries)
        {
            if (GraphModel.ExpectedEdges(n, p, adversary) is > Limits.Edges and var edges)
            {
                throw fields.Required("n").Error(
                    $"At n = {n} and p = {p.Text()}, with the adversary {adversary}, a graph has about {Words.Count(edges, "edge")}; the limit is {Words.Number(Limits.Edges)}.");
            }
        }
    }

    private void Object(string key, IEnumerable<string> specs, Func<string, string?> objection)
    {
        foreach (var spec in specs)
        {
            if (objection(spec) is { } cause)
            {
                throw (fields[key] ?? input).Error($"{spec}: {cause}");
            }
        }
    }
}
