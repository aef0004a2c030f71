using TopK.Algorithms.Estimators;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <summary>What a metric sees of one estimator on one trial. Items are in their true order, from the strongest.</summary>
public sealed class ResultData
{
    private readonly TrialResult result;

    internal ResultData(TrialResult result) => this.result = result;

    /// <summary>The size of the top group, or 0 in a study with none.</summary>
    public int K => result.Trial.Model.K;

    /// <summary>The true scores, with mean zero. Under a matrix, they are the items' mean chances against the others, less 1/2.</summary>
    public ReadOnlySpan<double> Truth => result.Trial.Truth.Centred;

    /// <summary>The estimator's scores.</summary>
    public ReadOnlySpan<double> Estimate => result.Estimate.Scores;

    /// <summary>Whether those are centred estimates of the true scores, and not just an order.</summary>
    public bool IsLogScale => result.EstimatesTheTruth;

    /// <summary>For each item, the number by which a user's estimator knew it. An extra that lists items holds those numbers.</summary>
    public ReadOnlySpan<int> Numbering
    {
        get
        {
            HasReadNumbering = true;
            return Aliases;
        }
    }

    internal int[] Aliases => result.Trial.Graph.Aliases;

    internal bool HasReadNumbering { get; set; }

    /// <summary>An array that was read and has no axis of items. Whatever it says of items is still in the estimator's numbering.</summary>
    internal string? ReadAsItWas { get; private set; }

    internal IReadOnlyList<EstimateExtra> Extras => result.Estimate.Extras;

    /// <summary>An array that the estimator added, row by row, or its number as an array of one. Empty if it added none of that name.</summary>
    public ReadOnlySpan<double> Extra(string name)
    {
        var extra = Extras.FirstOrDefault(extra => extra.Name == name);
        if (extra is { IsNumber: false } && !extra.Shape.Contains(Truth.Length))
        {
            ReadAsItWas ??= name;
        }

        return extra?.Values;
    }
}
