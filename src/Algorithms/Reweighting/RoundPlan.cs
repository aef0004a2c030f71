namespace TopK.Algorithms.Reweighting;

/// <summary>The constants of one run of MMWU.</summary>
/// <param name="StopRatio">The certified ratio that ends the run early, if any.</param>
internal sealed record RoundPlan(double StepSize, int Columns, int Rounds, double? StopRatio)
{
    public static RoundPlan For(ReweightOptions options, int n, double cap)
    {
        if (options.Schedule == Schedule.Certified)
        {
            return new(StepSize: 2 / cap, Block.Columns, options.MaxRounds, options.Target);
        }

        var logOverEpsilonSquared = PortableMath.Log(n) / (options.Epsilon * options.Epsilon);
        return new(options.Epsilon / (2 * cap), (int)Math.Ceiling(logOverEpsilonSquared), (int)Math.Ceiling(8 * logOverEpsilonSquared), null);
    }
}
