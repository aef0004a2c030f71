namespace TopK.Algorithms.Trials;

/// <summary>How outcomes are drawn. Estimators assume the logistic link, whichever is true.</summary>
internal interface ILink
{
    /// <summary>The chance that an item beats another, from their strengths exp(θ).</summary>
    double WinChance(double strength, double other);
}

/// <summary>Bradley and Terry's σ(x), at a lead of x.</summary>
internal sealed class LogisticLink : ILink
{
    public const string Name = "logistic";

    public double WinChance(double strength, double other) => strength / (strength + other);
}

/// <summary>Thurstone's Φ(x·√(2π)/4), which has σ's slope at 0.</summary>
internal sealed class ProbitLink : ILink
{
    private static readonly double Scale = Math.Sqrt(2 * Math.PI) / 4;

    public double WinChance(double strength, double other) => StandardNormal.Cdf(Scale * PortableMath.Log(strength / other));
}

/// <summary>A share of the comparisons are coin flips, and the rest are logistic.</summary>
internal sealed class LapseLink(double rate) : ILink
{
    public double WinChance(double strength, double other) => rate / 2 + (1 - rate) * (strength / (strength + other));
}
