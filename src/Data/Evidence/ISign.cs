namespace TopK.Data.Evidence;

/// <summary>Watches the rows for one way in which a reading can be wrong.</summary>
internal interface ISign
{
    /// <summary>Is shown every row, while it is the table's current one.</summary>
    void See(in Game game);

    Doubt? Conclude(in Balance balance);
}

/// <summary>How many rows each side won.</summary>
internal record struct Balance(long First, long Second)
{
    public readonly long Decided => First + Second;

    public readonly bool IsOneSided => First == 0 || Second == 0;
}

/// <summary>A question that the rows raise.</summary>
internal sealed record Doubt(long Line, string Question, params Answer[] Answers)
{
    /// <summary>Whether it is the reading's outcome that seems wrong, so that the columns are shown.</summary>
    public bool IsOfOutcome { get; init; }
}
