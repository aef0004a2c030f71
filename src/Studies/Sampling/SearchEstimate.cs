namespace TopK.Studies.Sampling;

/// <summary>
/// Where a search's probes so far put the threshold. Interpolation locates it, which nothing far away can mislead,
/// and a fit to the probes nearby refines it.
/// </summary>
internal sealed class SearchEstimate
{
    // Below this L, the response between whole numbers is a matter of definition, and a smooth fit would depart from it.
    private const double SmallL = 5;

    // The fit leaves out probes beyond this many logits, where the response is no longer logistic.
    private const double WindowLogits = 3;

    private const int Passes = 3;

    private readonly SearchRule rule;
    private readonly List<Probe> probes;

    /// <param name="probes">In rising order.</param>
    public SearchEstimate(SearchRule rule, List<Probe> probes)
    {
        (this.rule, this.probes) = (rule, probes);
        var located = Interpolation.Locate(probes, rule.Target);
        if (!IsSmallWhole(located))
        {
            Refine(located);
        }

        Crossing ??= Interpolation.Find(probes, rule.Target);
    }

    public Crossing? Crossing { get; private set; }

    /// <summary>The fit that gave the crossing, if one did.</summary>
    public LogisticFit? Fit { get; private set; }

    public bool IsInside => Crossing?.X >= rule.Low && Crossing.X <= rule.High;

    public bool IsBelowRange => Crossing is null ? SucceedsThroughout : Crossing.X < rule.Low;

    public bool IsAmongSmallWholes => IsSmallWhole(Crossing?.X);

    private bool SucceedsThroughout => Interpolation.Rising(probes)[0] >= rule.Target;

    private bool IsSmallWhole(double? x) => rule.IsWhole && x < Math.Log(SmallL);

    private void Refine(double? located)
    {
        var wasLocated = located is not null;
        var centre = located ?? (SucceedsThroughout ? rule.Low : rule.High);
        var reach = 1.6 * (rule.High - rule.Low) / (Search.SurveySteps - 1);
        for (var pass = 0; pass < Passes; pass++)
        {
            var window = Math.Max(reach, DistanceToThirdProbe(centre));
            var nearby = new LogisticFit(probes.FindAll(probe => Math.Abs(probe.X - centre) <= window), centre);
            var crossing = nearby.Cross(rule.Target);
            if (crossing is not null && (!wasLocated || Math.Abs(crossing.X - centre) <= window))
            {
                (Crossing, Fit) = (crossing, nearby);
                centre = Math.Clamp(crossing.X, rule.Low, rule.High);
                reach = WindowLogits / nearby.Slope;
            }
            else
            {
                reach *= 3;
            }
        }
    }

    private double DistanceToThirdProbe(double from)
    {
        var distances = probes.ConvertAll(probe => Math.Abs(probe.X - from));
        distances.Sort();
        return distances[Math.Min(2, probes.Count - 1)];
    }
}
