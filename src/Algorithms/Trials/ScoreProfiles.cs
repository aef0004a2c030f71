namespace TopK.Algorithms.Trials;

internal interface IScoreProfile
{
    static string? ObjectionToGap(double delta, double kappa) =>
        delta > PortableMath.Log(kappa) ? "a gap of delta needs kappa of at least exp(delta); raise kappa." : null;

    /// <summary>Whether each replicate has scores of its own.</summary>
    bool IsRandom => false;

    /// <summary>Scores that never rise with the index. With a delta, they fall by exactly that after the first k.</summary>
    /// <param name="k">0 in a cell with no top.</param>
    TrueScores Draw(int n, int k, double? delta, RandomStream random);

    /// <summary>Why the profile cannot have this gap, or do without one, if it cannot.</summary>
    string? Objection(int n, int k, double? delta) => null;
}

/// <summary>A built-in profile. Most are made around their gap, and need one.</summary>
internal abstract class ScoreProfile : IScoreProfile
{
    public virtual bool IsRandom => false;

    protected virtual bool NeedsGap => true;

    public TrueScores Draw(int n, int k, double? delta, RandomStream random) => new(delta is { } gap ? Scores(n, k, gap, random) : WithoutGap(n, random));

    public string? Objection(int n, int k, double? delta)
    {
        if (delta is { } gap)
        {
            return ObjectionTo(n, k, gap);
        }

        return NeedsGap ? "this profile is made around its gap, so it needs 'k' and 'delta'. The profiles uniform and linear do without." : null;
    }

    public abstract double[] Scores(int n, int k, double delta, RandomStream random);

    protected virtual double[] WithoutGap(int n, RandomStream random) => throw new InvalidOperationException(Objection(n, k: 0, delta: null));

    protected virtual string? ObjectionTo(int n, int k, double delta) => null;
}

/// <summary>The paper's profile: Δ for the top K, and 0 for the rest.</summary>
internal sealed class TwoLevelScores : ScoreProfile
{
    public override double[] Scores(int n, int k, double delta, RandomStream random)
    {
        var scores = new double[n];
        Array.Fill(scores, delta, 0, k);
        return scores;
    }
}

/// <summary>The MLE of a real graph's outcomes, taken as the truth. Its own gap takes the place of Δ.</summary>
internal sealed class FittedScores(double[]? fitted) : IScoreProfile
{
    public const string Name = "fitted";

    public TrueScores Draw(int n, int k, double? delta, RandomStream random) =>
        new([.. fitted ?? throw new InvalidOperationException(Objection(n, k, delta))]);

    public string? Objection(int n, int k, double? delta) => fitted is null ? "it needs a file of outcomes, as in graph: {file: votes.csv}." : null;
}

/// <summary>The two levels, with the first few items raised to ln κ.</summary>
internal sealed class LeadersScores(int count, double kappa) : ScoreProfile
{
    public override double[] Scores(int n, int k, double delta, RandomStream random)
    {
        var scores = new TwoLevelScores().Scores(n, k, delta, random);
        Array.Fill(scores, PortableMath.Log(kappa), 0, count);
        return scores;
    }

    protected override string? ObjectionTo(int n, int k, double delta) =>
        count >= k ? $"the {count} leaders must be fewer than k = {k}." : IScoreProfile.ObjectionToGap(delta, kappa);
}

/// <summary>From the bottom: a crowd at 0, rank K + 1 at the edge, rank K a gap above it, the ranks up to 2 a step above that, and rank 1 at ln κ.</summary>
internal sealed class TieredScores(double edge, double step, double kappa) : ScoreProfile
{
    public override double[] Scores(int n, int k, double delta, RandomStream random)
    {
        var scores = new double[n];
        Array.Fill(scores, edge + delta + step, 0, k);
        (scores[0], scores[k - 1], scores[k]) = (PortableMath.Log(kappa), edge + delta, edge);
        return scores;
    }

    protected override string? ObjectionTo(int n, int k, double delta)
    {
        if (k < 2 || k > n - 2)
        {
            return "this profile needs at least two items in the top k, and two outside it.";
        }

        return edge + delta + step > PortableMath.Log(kappa) ? "kappa must be at least exp(edge + delta + step); raise kappa." : null;
    }
}

/// <summary>Sorted uniform draws over a span of ln κ. With a Δ, the first k are then moved together so that the gap is Δ.</summary>
internal sealed class UniformScores(double kappa) : ScoreProfile
{
    public override bool IsRandom => true;

    protected override bool NeedsGap => false;

    public override double[] Scores(int n, int k, double delta, RandomStream random)
    {
        var (depths, span) = (Depths(n, random), PortableMath.Log(kappa));
        return [.. depths.Select((depth, item) => item < k ? delta + span * (depths[k - 1] - depth) : span * (depths[k] - depth))];
    }

    protected override double[] WithoutGap(int n, RandomStream random) => Array.ConvertAll(Depths(n, random), depth => -PortableMath.Log(kappa) * depth);

    private static double[] Depths(int n, RandomStream random)
    {
        var depths = new double[n];
        random.Fill(depths);
        Array.Sort(depths);
        return depths;
    }
}

/// <summary>Scores that span ln κ in all, of which Δ lies below the top K.</summary>
internal abstract class SpanningScores(double kappa) : ScoreProfile
{
    protected double Span { get; } = PortableMath.Log(kappa);

    public override double[] Scores(int n, int k, double delta, RandomStream random) =>
        [.. Enumerable.Range(0, n).Select(item => (item < k ? delta : 0) - (Span - delta) * Descent(item, n, k))];

    protected override string? ObjectionTo(int n, int k, double delta) =>
        IScoreProfile.ObjectionToGap(delta, kappa) ?? (k > n - 2 ? "this profile needs at least two items outside the top k." : null);

    /// <summary>The share of the rest of the span that lies above an item: 0 for the first, 1 for the last, and equal at k − 1 and k.</summary>
    protected abstract double Descent(int item, int n, int k);
}

/// <summary>Evenly spaced scores, but for the gap.</summary>
internal sealed class LinearScores(double kappa) : SpanningScores(kappa)
{
    protected override bool NeedsGap => false;

    protected override double[] WithoutGap(int n, RandomStream random) => [.. Enumerable.Range(0, n).Select(item => -Span * item / (n - 1))];

    protected override double Descent(int item, int n, int k) => (item < k ? item : item - 1.0) / (n - 2);
}

/// <summary>The two levels, with the lower half of the rest far below them.</summary>
internal sealed class ThreeLevelScores(double kappa) : SpanningScores(kappa)
{
    protected override double Descent(int item, int n, int k) => item < k + (n - k + 1) / 2 ? 0 : 1;
}
