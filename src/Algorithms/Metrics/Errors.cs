using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Metrics;

/// <summary>Distances from the centred true scores. They are not defined for an estimate on another scale, a stand-in or a matrix.</summary>
internal static class Errors
{
    /// <summary>max |θ̂ᵢ − θᵢ|.</summary>
    [MethodImpl(Kernel.Hot)]
    public static double Largest(TrialResult result)
    {
        var (estimate, truth, largest) = (result.Estimate.Scores, result.Trial.Truth.Centred, 0.0);
        for (var item = 0; item < estimate.Length; item++)
        {
            largest = double.MaxNative(largest, Math.Abs(estimate[item] - truth[item]));
        }

        return result.EstimatesTheTruth ? largest : double.NaN;
    }

    /// <summary>max |π̂ᵢ − πᵢ| / max πᵢ, where π is exp(θ) scaled to sum to 1.</summary>
    public static double LargestRelative(TrialResult result)
    {
        if (!result.EstimatesTheTruth)
        {
            return double.NaN;
        }

        var (estimate, truth) = (Distribution(result.Estimate.Scores), Distribution(result.Trial.Truth.Centred));
        return estimate.Zip(truth, (own, real) => Math.Abs(own - real)).Max() / truth.Max();
    }

    /// <summary>√Σ (θ̂ᵢ − θᵢ)².</summary>
    [MethodImpl(Kernel.Hot)]
    public static double Euclidean(TrialResult result)
    {
        var (estimate, truth, squares) = (result.Estimate.Scores, result.Trial.Truth.Centred, 0.0);
        for (var item = 0; item < estimate.Length; item++)
        {
            var error = estimate[item] - truth[item];
            squares += error * error;
        }

        return result.EstimatesTheTruth ? Math.Sqrt(squares) : double.NaN;
    }

    private static double[] Distribution(double[] scores)
    {
        var highest = scores.Max();
        var strengths = Array.ConvertAll(scores, score => PortableMath.Exp(Math.Max(score - highest, -700)));
        var sum = strengths.Sum();
        return Array.ConvertAll(strengths, strength => strength / sum);
    }
}
