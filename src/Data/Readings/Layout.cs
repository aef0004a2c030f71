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

    /// <summary>The better of two scores won.</summary>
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

    /// <summary>Of scores and margins.</summary>
    public bool LowerWins { get; init; }

    /// <summary>The columns by which the rows of two sides were joined, if they were.</summary>
    public int[] Events { get; init; } = [];

    public IEnumerable<int> Used => new[] { A, B, First, Second, Ids.A, Ids.B }.Concat(Ties).Concat(Counts).Concat(Events).Where(column => column >= 0);

    /// <summary>The first item's share, from its score less the second's.</summary>
    public double ShareOfLead(double lead) => ScoreCell.ShareOfLead(LowerWins ? -lead : lead);

    /// <summary>It does not repeat the ties and counts that the user gave, and does not say which way numbers go.</summary>
    public Answer AsFlags(Header header)
    {
        var flags = new Answer([.. OutcomeFlags().Select(flag => (flag.Name, header.Reference(flag.Column)))]);
        return Kind is OutcomeKind.Scores or OutcomeKind.Margin ? flags.AndBlanks("higher or lower", "better") : flags;
    }

    /// <summary>For people, and for the key <c>columns</c> of JSON.</summary>
    public string Describe(Header header)
    {
        (string Name, int Column)[] flags = [.. OutcomeFlags(), .. Ties.Select(column => ("ties", column)), .. Counts.Select(column => ("count", column))];
        return Describe(header, flags) + (LowerWins ? " --better lower" : "");
    }

    public static string Describe(Header header, IEnumerable<(string Name, int Column)> flags) =>
        string.Join(' ', flags.Select(flag => $"--{flag.Name} {Word(header[flag.Column])}"));

    private static string Word(string name) => name.All(character => char.IsLetterOrDigit(character) || character == '_') ? name : Words.Quoted(name);

    private (string Name, int Column)[] OutcomeFlags() => Kind switch
    {
        _ when Events.Length > 0 => [.. Events.Select(column => ("event", column)), ("item", A), (Kind == OutcomeKind.Share ? "outcome" : "score", First)],
        OutcomeKind.Order => [("winner", A), ("loser", B)],
        OutcomeKind.Winner => [("a", A), ("b", B), ("winner", First)],
        OutcomeKind.Share => [("a", A), ("b", B), ("outcome", First)],
        OutcomeKind.Margin => [("a", A), ("b", B), ("margin", First)],
        OutcomeKind.Scores => [("a", A), ("b", B), ("score-a", First), ("score-b", Second)],
        _ => [("a", A), ("b", B), ("wins-a", First), ("wins-b", Second)],
    };
}
