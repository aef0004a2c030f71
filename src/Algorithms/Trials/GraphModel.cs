using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Models;
using TopK.Algorithms.Reweighting;

namespace TopK.Algorithms.Trials;

/// <summary>All that steps 1 to 3 of a trial depend on, but for the replicate.</summary>
internal sealed class GraphModel
{
    /// <param name="root">The study's seed; for a cell with graphs of its own, the seed and that cell.</param>
    /// <param name="own">The adversary, if the catalog does not have it.</param>
    /// <param name="drawn">The base graph with its spec, if that is not G(n, p).</param>
    public GraphModel(
        StreamKey root,
        int n,
        decimal p,
        string adversary,
        ReweightOptions reweighting,
        IAdversary? own = null,
        (string Spec, IBaseGraph Model)? drawn = null)
    {
        N = n;
        P = (double)p;
        Adversary = own ?? Catalog.Adversaries.Create(adversary);
        Reweighting = reweighting;
        Base = drawn?.Model ?? new ErdosRenyi();
        Cap = Base.Cap(n, P) ?? DegreeCap(n, p);
        ScoresKey = root.With("scores").With(n);
        var ofBase = drawn switch
        {
            null => root,
            (_, Design) => root.With("design"),
            var (spec, _) => root.With("base").With(spec),
        };
        Key = ofBase.With(n).With(p);
        GraphKey = Key.With("graph");
        AdversaryKey = Key.With("adversary").With(adversary);
        SketchKey = Key.With("sketch").With(adversary);
    }

    public int N { get; }

    public double P { get; }

    public IBaseGraph Base { get; }

    /// <summary>Of a base graph whose degrees can be foreseen.</summary>
    public double Cap { get; }

    public IAdversary Adversary { get; }

    public ReweightOptions Reweighting { get; }

    /// <summary>Leaves the adversary out, so that all adversaries meet the same G(n, p) and the same outcomes on it.</summary>
    public StreamKey Key { get; }

    /// <summary>Leaves the graph out, so that all graphs of a replicate meet the same random scores.</summary>
    public StreamKey ScoresKey { get; }

    public StreamKey GraphKey { get; }

    public StreamKey AdversaryKey { get; }

    public StreamKey SketchKey { get; }

    /// <summary>⌊2np⌋ in decimal: in binary, 2·100·0.145 falls just short of 29.</summary>
    public static int DegreeCap(int n, decimal p) => (int)decimal.Floor(2 * n * p);

    /// <summary>An adversary that the catalog lacks is taken to add nothing.</summary>
    public static double ExpectedEdges(int n, decimal p, string adversary)
    {
        var coverage = Catalog.Adversaries.Find(adversary)?.Coverage(n, (double)p) ?? 0;
        return n * (n - 1.0) / 2 * ((double)p + (1 - (double)p) * Math.Min(1, coverage));
    }

    /// <summary>The most memory that one trial needs.</summary>
    /// <param name="reweightings">Each keeps its weights and solvers while the graph lasts.</param>
    public static long PeakBytes(int n, decimal p, string adversary, int reweightings = 1)
    {
        var further = Math.Max(0, reweightings - 1);
        return (long)((200 + 50 * further) * ExpectedEdges(n, p, adversary)) + (1500L + 400 * further) * n;
    }
}
