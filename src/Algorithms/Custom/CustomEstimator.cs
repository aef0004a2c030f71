using TopK.Algorithms.Estimators;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomEstimator(ICustomEstimator own, string place) : IEstimator
{
    private readonly bool isLogScale = own.IsLogScale;

    public GraphView View { get; } = new(own.Graph);

    public Estimate Fit(Trial trial, PreparedView weighted)
    {
        var disguise = trial.Graph.DisguiseOf(weighted);
        var data = new ComparisonData(disguise, disguise.Shares(trial.Shares), trial.Model.Comparisons, trial.Model.EstimatorChance(trial.Graph.Replicate));
        var strengths = CustomModelException.CheckNumbers(own.Estimate(data), data.N, place);
        var scores = Array.ConvertAll(disguise.Alias, alias => strengths[alias]);
        if (isLogScale)
        {
            Vectors.Center(scores);
        }

        // Its scale is unknown, and under the disguise its rounding cannot follow the truth.
        return new(scores, IsOnScoreScale: isLogScale) { TieWidth = 0 };
    }
}
