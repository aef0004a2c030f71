namespace TopK.Algorithms.Custom;

/// <summary>A link of your own. Its constructor's arguments are parameters that a grid can sweep.</summary>
public interface ICustomLink
{
    /// <summary>The chance of a win at a lead in score. Those at x and at −x must add up to 1.</summary>
    double WinChance(double lead);
}
