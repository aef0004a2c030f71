namespace TopK.Data.Readings;

/// <summary>How a row says who won.</summary>
internal enum OutcomeKind
{
    /// <summary>The first name won.</summary>
    Order,

    /// <summary>A column holds the winner's name, or a label for a side or a tie.</summary>
    Winner,

    /// <summary>A column holds the first item's share from 0 to 1, or as for <see cref="Winner"/>.</summary>
    Share,

    /// <summary>A column's sign says who won.</summary>
    Margin,

    /// <summary>The higher of two scores won.</summary>
    Scores,

    /// <summary>Two columns count each side's wins.</summary>
    Wins,
}

/// <summary>Which columns hold what.</summary>
internal sealed record Layout(int A, int B, OutcomeKind Kind, int First = Header.Missing, int Second = Header.Missing)
{
    /// <summary>Beside wins these count ties. Elsewhere they mark a row as one.</summary>
    public int[] Ties { get; init; } = [];

    public int[] Counts { get; init; } = [];

    /// <summary>They tell apart two items of one name.</summary>
    public (int A, int B) Ids { get; init; } = (Header.Missing, Header.Missing);

    public IEnumerable<int> Used => new[] { A, B, First, Second, Ids.A, Ids.B }.Concat(Ties).Concat(Counts).Where(column => column >= 0);

    /// <summary>For an offer, which need not repeat the ties and counts that the user gave.</summary>
    public Layout Bare() => this with { Ties = [], Counts = [] };

    public Answer AsFlags(Header header) => new([.. Flags().Select(flag => (flag.Name, header.Reference(flag.Column)))]);

    /// <summary>For people, and for the key <c>columns</c> of JSON.</summary>
    public string Describe(Header header) => string.Join(' ', Flags().Select(flag => $"--{flag.Name} {Word(header[flag.Column])}"));

    private static string Word(string name) => name.All(character => char.IsLetterOrDigit(character) || character == '_') ? name : Words.Quoted(name);

    private IEnumerable<(string Name, int Column)> Flags()
    {
        (string, int)[] outcome = Kind switch
        {
            OutcomeKind.Order => [("winner", A), ("loser", B)],
            OutcomeKind.Winner => [("a", A), ("b", B), ("winner", First)],
            OutcomeKind.Share => [("a", A), ("b", B), ("outcome", First)],
            OutcomeKind.Margin => [("a", A), ("b", B), ("margin", First)],
            OutcomeKind.Scores => [("a", A), ("b", B), ("score-a", First), ("score-b", Second)],
            _ => [("a", A), ("b", B), ("wins-a", First), ("wins-b", Second)],
        };
        return outcome.Concat(Ties.Select(column => ("ties", column))).Concat(Counts.Select(column => ("count", column)));
    }
}
