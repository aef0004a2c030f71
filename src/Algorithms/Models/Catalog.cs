using TopK.Algorithms.Adversaries;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Metrics;
using TopK.Algorithms.Reweighting;
using TopK.Algorithms.Samplers;
using TopK.Algorithms.Sets;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Models;

/// <summary>Everything that a study can name. A new model or metric takes one line here.</summary>
internal static class Catalog
{
    private static readonly Parameter Density = new("density", 1, 0, 1);
    private static readonly Parameter Kappa = new("kappa", 10, 1, 1e20m);
    private static readonly Parameter SetCount = Count("count", Parameter.NoDefault) with { Max = 100_000_000 };
    private static readonly Parameter SetSize = new("size", 3, 2, ItemSets.MostItems, IsWhole: true);

    private static Parameter Model { get; } = Parameter.OneOf<LikelihoodName>("model");

    public static Parameter GapTarget { get; } = new("target", Parameter.NoDefault, 0.01m, 0.9999m);

    public static Parameter Epsilon { get; } = new("epsilon", Parameter.NoDefault, 0.01m, 0.5m);

    public static Parameter MaxRounds { get; } = new("max-rounds", Parameter.NoDefault, 1, 1_000_000, IsWhole: true);

    public static Parameter Lambda { get; } = new("lambda", 0.01m, 1e-6m, 1e6m);

    public static ModelFamily<IBaseGraph> Graphs { get; } = new(
        new(ErdosRenyi.Name, _ => new ErdosRenyi()),
        new("geometric", _ => new Geometric()),
        new("blocks", a => new Blocks(a.Whole("count"), a.Number("ratio")), Count("count", 2), new("ratio", 0.1m, 0, 1)),
        new(
            DrawnSets.Name,
            a => new DrawnSets(a.Whole("count"), a.Whole("size"), a.WholeIfGiven("largest") ?? a.Whole("size")),
            SetCount, SetSize with { Default = 2 }, SetSize with { Name = "largest", Default = Parameter.NoDefault }),
        new(RandomSets.Name, a => new RandomSets(a.Whole("size")), SetSize));

    public static ModelFamily<IAdversary> Adversaries { get; } = new(
        new("none", _ => new NoAdversary()),
        new("two-cliques", _ => new TwoCliques()),
        new("clusters", a => new Clusters(a.Whole("count"), a.List("sizes"), a.List("within")),
            Count("count", Clusters.DefaultCount), new("sizes", 1, 1e-6m, 1e7m, IsList: true), new("within", 0.9m, 0, 1, IsList: true)),
        new("non-uniform", a => new NonUniform(a.Number("max"), a.Number("skew")), new("max", 1, 0, 1), new("skew", 2, 0, 10)),
        new("hubs", a => new Hubs(a.Whole("count"), a.Number("density")), Count("count", 10), Density),
        new("band", a => new Band(a.Whole("width"), a.Number("density")), Count("width", 10), Density),
        new("bipartite", a => new Bipartite(a.Number("fraction"), a.Number("density")), new("fraction", 0.25m, 0, 1), Density),
        new("spectral", a => new SpectralCut(a.Number("density")), Density),
        new(
            "join",
            a => new Join(
                a.Whole("first"), a.WholeIfGiven("last") ?? a.Whole("first"), a.Whole("with-first"), a.WholeIfGiven("with-last"), a.Number("density")),
            Count("first", 1), Count("last", Parameter.NoDefault), Count("with-first", 1), Count("with-last", Parameter.NoDefault), Density),
        new("lonely", a => new Lonely(a.Whole("rank"), a.Whole("width")), Count("rank", 10), Count("width", 1) with { Min = 0 }),
        new(
            "extra-sets",
            a => new ExtraSets(a.Whole("count"), a.Whole("size"), a.Whole("first"), a.WholeIfGiven("last")),
            SetCount, SetSize, Count("first", 1), Count("last", Parameter.NoDefault)));

    public static ModelFamily<IScoreProfile> Scores { get; } = new(
        new("two-level", _ => new TwoLevelScores()),
        new("linear", a => new LinearScores(a.Number("kappa")), Kappa),
        new("three-level", a => new ThreeLevelScores(a.Number("kappa")), Kappa),
        new("leaders", a => new LeadersScores(a.Whole("count"), a.Number("kappa")), Count("count", 3), Kappa with { Default = 100 }),
        new("uniform", a => new UniformScores(a.Number("kappa")), Kappa),
        new(
            "tiers",
            a => new TieredScores(a.Number("edge"), a.Number("step"), a.Number("kappa")),
            new("edge", 3, 0, 50), new("step", 5, 0, 50), Kappa with { Default = 700_000 }),
        new(FittedScores.Name, _ => new FittedScores(null)));

    public static ModelFamily<ILink> Links { get; } = new(
        new(LogisticLink.Name, _ => new LogisticLink()),
        new("probit", _ => new ProbitLink()),
        new("lapse", a => new LapseLink(a.Number("rate")), new Parameter("rate", 0.1m, 0, 1)),
        new("davidson", a => new DavidsonLink(a.Number("nu")), new Parameter("nu", 1, 0, 1e6m)));

    public static ModelFamily<IOutcomes> Outcomes { get; } = new(
        new(HonestOutcomes.Name, _ => new HonestOutcomes()),
        new("rigged", a => new RiggedOutcomes(a.Whole("count")), Count("count", 2) with { Min = 0, Max = 1_000_000 }));

    public static ModelFamily<ISampler> Samplers { get; } = new(
        new(NoSampler.Name, _ => new NoSampler()),
        new("random", _ => new RandomSampler()),
        new("quicksort", _ => new Quicksort()),
        new("elimination", a => new Elimination(a.Number("risk")), new Parameter("risk", 0.1m, 1e-12m, 0.99m)),
        new("boundary", _ => new Boundary()));

    public static ModelFamily<IEstimator> Estimators { get; } = new(
        new("mle-er", a => Mle(GraphView.Original, a), Model),
        new("mle", a => Mle(GraphView.Full, a), Model),
        Weighted("weighted-mle", Mle, Model),
        new("rank-centrality", _ => new RankCentrality(GraphView.Full)),
        Weighted("weighted-rank-centrality", (view, _) => new RankCentrality(view)),
        new("regularized-mle", a => new RegularizedMle(a.Number("lambda")), Lambda),
        new("borda", _ => new Borda()),
        new("broken-mle", _ => new BrokenMle()),
        new("sampler", _ => new SamplersAnswer()),
        new("mle-er-theory", _ => new GaussianLimit(GraphView.Original, isRankCentrality: false)),
        new("mle-theory", _ => new GaussianLimit(GraphView.Full, isRankCentrality: false)),
        Weighted("weighted-mle-theory", (view, _) => new GaussianLimit(view, isRankCentrality: false)),
        new("rank-centrality-theory", _ => new GaussianLimit(GraphView.Full, isRankCentrality: true)),
        Weighted("weighted-rank-centrality-theory", (view, _) => new GaussianLimit(view, isRankCentrality: true)));

    public static ModelFamily<MetricModel> Metrics { get; } = new(
        new("accuracy", _ => new("share of the top K found")),
        new("exact", _ => new("probability of exact recovery")),
        new("graph", _ => new("facts of the graph")),
        new("linf", _ => new("mean ℓ∞ error", Errors.Largest) { IsLog = true }),
        new("l2", _ => new("mean ℓ2 error", Errors.Euclidean) { IsLog = true }),
        new("relative-linf", _ => new("mean relative ℓ∞ error of exp(θ)", Errors.LargestRelative) { IsLog = true }),
        new("kendall", _ => new("mean Kendall's τ", Kendall.Tau)),
        new("coverage", _ => new("coverage of 95 % intervals", Coverage.OfWaldIntervals)),
        new("width", _ => new("mean width of 95 % intervals", Coverage.MeanWidth) { IsLog = true }),
        new("rank-coverage", _ => new("joint coverage of 95 % rank intervals", Coverage.OfRanks)),
        new("rank-width", _ => new("mean width of rank intervals", Coverage.MeanWidthOfRanks)),
        new("undecided", _ => new("mean number of undecided items", Coverage.Undecided)),
        new("seconds", _ => new("seconds of a fit", result => result.Seconds) { IsLog = true, IsTiming = true }),
        new("total-seconds", _ => new("seconds of a fit and its reweighting", Timing.WithReweighting) { IsLog = true, IsTiming = true }),
        new("sampled", _ => new("comparisons that the sampler made", result => result.Trial.Sample?.Comparisons ?? 0) { IsLog = true }));

    private static IEstimator Mle(GraphView view, Arguments a) => a.WordIfGiven<LikelihoodName>(Model.Name) switch
    {
        LikelihoodName.Thurstone => new PairModelMle(view, new ThurstoneModel()),
        LikelihoodName.Davidson => new PairModelMle(view, new DavidsonModel()),
        _ => new MaximumLikelihood(view),
    };

    private static ModelKind<IEstimator> Weighted(string name, Func<GraphView, Arguments, IEstimator> create, params Parameter[] more) => new(
        name,
        a => create(Reweighted(a), a),
        [
            Parameter.OneOf<Oracle>("oracle"), Parameter.OneOf<Schedule>("schedule"), GapTarget, Epsilon, MaxRounds,
            new("max-degree", Parameter.NoDefault, 1, 1e15m), .. more,
        ]);

    private static GraphView Reweighted(Arguments a) => GraphView.Reweighted with
    {
        Oracle = a.WordIfGiven<Oracle>("oracle"),
        Schedule = a.WordIfGiven<Schedule>("schedule"),
        Target = a.NumberIfGiven(GapTarget.Name),
        Epsilon = a.NumberIfGiven(Epsilon.Name),
        MaxRounds = a.WholeIfGiven(MaxRounds.Name),
        MaxDegree = a.NumberIfGiven("max-degree"),
    };

    private static Parameter Count(string name, int byDefault) => new(name, byDefault, 1, 10_000_000, IsWhole: true);
}
