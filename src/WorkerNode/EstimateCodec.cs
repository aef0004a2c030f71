using TopK.Algorithms.Estimators;

namespace TopK.WorkerNode;

/// <summary>An estimate as it is kept, to the bit.</summary>
internal static class EstimateCodec
{
    public static EstimateData ToData(this Estimate estimate)
    {
        var data = new EstimateData
        {
            Scores = { estimate.Scores },
            IsStandIn = !estimate.Exists,
            IsOnlyAnOrder = !estimate.IsOnScoreScale,
            TieWidth = estimate.TieWidth,
            Extras = { estimate.Extras.Select(extra => new ExtraData { Name = extra.Name, Values = { extra.Values }, Shape = { extra.Shape } }) },
        };
        if (estimate.Ridge is { } ridge)
        {
            data.Ridge = ridge;
        }

        return data;
    }

    public static Estimate Read(EstimateData data) => new([.. data.Scores], Exists: !data.IsStandIn, IsOnScoreScale: !data.IsOnlyAnOrder)
    {
        TieWidth = data.TieWidth,
        Ridge = data.HasRidge ? data.Ridge : null,
        Extras = [.. data.Extras.Select(extra => new EstimateExtra(extra.Name, [.. extra.Values], [.. extra.Shape]))],
    };
}
