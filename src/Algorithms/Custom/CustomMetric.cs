using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomMetric(ICustomMetric own, string place)
{
    private readonly bool measuresStandIns = own.MeasuresStandIns;

    public double Measure(TrialResult result)
    {
        var value = result.Estimate.Exists || measuresStandIns ? own.Measure(new(result)) : double.NaN;
        return double.IsInfinity(value) ? throw new CustomModelException($"{place} returned an infinity. Return NaN where it is not defined.") : value;
    }
}
