using TopK.Algorithms.Custom;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Trials;

/// <summary>One view of a replicate's graph, with its gap and the solver that its fits share.</summary>
internal sealed class PreparedView(WeightedGraph weighted, Compute compute, ReweightResult? reweighting = null)
{
    private NewtonSolver? solver;
    private double? gap = reweighting?.Gap;

    public WeightedGraph Weighted => weighted;

    /// <summary>Computed when first asked for: it takes longer than a fit.</summary>
    public double Gap => gap ?? ComputeGap();

    public ReweightResult? Reweighting => reweighting;

    public NewtonSolver Solver => solver ??= new(weighted);

    public LaneSolver LaneSolver => field ??= new(weighted);

    public SpanningTree? Tree => field ??= weighted.IsConnected ? SpanningTree.Of(weighted) : null;

    public Disguise? Disguise { get; set; }

    public double ComputeGap() => gap ??= new Lanczos(weighted.Laplacian, compute).SpectralGap().Value;
}

/// <summary>Steps 1 to 3 of a trial. They read no outcome, so one of these serves every L, Δ and K of a replicate.</summary>
internal sealed class TrialGraph
{
    private readonly GraphModel model;
    private readonly Compute compute;
    private readonly Dictionary<GraphView, PreparedView> views = new(capacity: 3);

    public TrialGraph(GraphModel model, int replicate, Compute compute)
    {
        this.model = model;
        this.compute = compute;
        Replicate = replicate;
        var random = model.GraphKey.With(replicate).Open();
        var design = model.Design?.Draw(random);
        Original = design?.Graph ?? GraphBuilder.Draw(model.Base, model.N, model.P, random, compute);
        Full = WithAdversary();
        Counts = design is null ? null : [.. design.Counts, .. Enumerable.Repeat(1.0, Full.EdgeCount - Original.EdgeCount)];
        Memory.Reclaim(Full.EdgeCount);
    }

    public int Replicate { get; }

    public Graph Original { get; }

    /// <summary>The original edges, followed by the adversary's.</summary>
    public Graph Full { get; }

    /// <summary>Of a real graph, how many parallel edges each edge of <see cref="Full"/> stands for.</summary>
    public double[]? Counts { get; }

    /// <summary>Each item's number in what users' estimators see.</summary>
    public int[] Aliases => field ??= Disguise.DrawAliases(Full.VertexCount, DisguiseStream());

    /// <summary>Parallel ones count.</summary>
    public int EdgesOf(GraphView view)
    {
        var pairs = (view.Edges == EstimatorGraph.Original ? Original : Full).EdgeCount;
        return Counts is null ? pairs : (int)Counts.Take(pairs).Sum();
    }

    public Disguise DisguiseOf(PreparedView view) => view.Disguise ??= new(view.Weighted, DisguiseStream());

    /// <summary>Computed when first asked for, so that a study without weighted estimators never reweights.</summary>
    public PreparedView View(GraphView view) => views.TryGetValue(view, out var known) ? known : views[view] = view.Edges switch
    {
        EstimatorGraph.Original => Original == Full ? View(GraphView.Full) : Unweighted(Original),
        EstimatorGraph.Reweighted => Reweight(View(GraphView.Full), view),
        _ => Unweighted(Full),
    };

    private RandomStream DisguiseStream() => model.Key.With("disguise").With(Replicate).Open();

    // Not inlined, so that the builder is garbage when it returns.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Graph WithAdversary()
    {
        var builder = new GraphBuilder(Original, compute);
        model.Adversary.AddEdges(builder, model.P, model.AdversaryKey.With(Replicate).Open());
        return builder.Build();
    }

    private PreparedView Unweighted(Graph graph)
    {
        var weighted = Counts is null ? new WeightedGraph(graph) : WeightedGraph.Own(graph, Counts[..graph.EdgeCount]);
        return new(weighted, compute);
    }

    private PreparedView Reweight(PreparedView before, GraphView view)
    {
        var limits = new DegreeLimits(before.Weighted, view.MaxDegree ?? model.Cap);
        var result = Reweighter.Reweight(limits, before.Gap, view.InPlaceOf(model.Reweighting), model.SketchKey.With(Replicate).Open(), compute);
        Memory.Reclaim(Full.EdgeCount);
        return new(result.Weighted, compute, result);
    }
}
