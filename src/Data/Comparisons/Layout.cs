using TopK.Data.Tables;

namespace TopK.Data.Comparisons;

/// <summary>How a row says who won.</summary>
internal enum OutcomeKind
{
    /// <summary>The first name won.</summary>
    Order,

    /// <summary>A column holds the winner's name, or a label for a side or a tie.</summary>
    Winner,

    /// <summary>A column holds the first item's share from 0 to 1, or as for <see cref="Winner"/>.</summary>
    Share,

    /// <summary>The higher of two scores won.</summary>
    Scores,

    /// <summary>Two columns count each side's wins.</summary>
    Wins,
}

/// <summary>The columns that the user named, if any.</summary>
public sealed record ColumnChoice(string? A = null, string? B = null, string? Winner = null, string? Loser = null, string? Outcome = null,
    string? ScoreA = null, string? ScoreB = null, string? WinsA = null, string? WinsB = null, string? Ties = null, string? Count = null)
{
    public IEnumerable<string> Named => new[] { A, B, Winner, Loser, Outcome, ScoreA, ScoreB, WinsA, WinsB, Ties, Count }.OfType<string>();
}

/// <summary>Which columns hold what. -1 stands for none.</summary>
internal sealed record Layout(int A, int B, OutcomeKind Kind, int First = -1, int Second = -1, int Ties = -1, int Count = -1)
{
    private const string Flags = "--winner with --loser; or --a and --b with --winner, --outcome, --score-a and --score-b, or --wins-a and --wins-b";

    public static string Expected(ColumnChoice choice) => choice.Named.Any()
        ? $"The flags ask for the columns {string.Join(", ", choice.Named.Select(name => Words.Quoted(name)))}, beside two names and an outcome."
        : $"Name the columns with {Flags}.";

    public static bool IsHeader(IReadOnlyList<string> header, ColumnChoice choice) =>
        choice.Named.All(name => Table.Find(header, name) >= 0) && Candidates(header, choice).Count > 0;

    /// <summary>The one reading of the header. Where there are several, the user is asked.</summary>
    public static Layout Choose(Table table, ColumnChoice choice)
    {
        var candidates = Candidates(table.Header, choice);
        if (candidates is not [var layout])
        {
            throw table.Error(
                "The columns can be read in more than one way. "
                + $"Choose with one of:{string.Concat(candidates.Take(8).Select(each => $"\n  {each.Describe(table.Header)}"))}");
        }

        int Optional(string? given, params string[] usual) => given is not null ? Table.Find(table.Header, given)
            : usual.Select(name => Table.Find(table.Header, name)).FirstOrDefault(column => column >= 0, -1);
        if (!choice.Named.Any() && Optional(null, "count", "weight", "freq", "frequency") is >= 0 and var column && table.Header[column] is var name)
        {
            throw table.Error(
                $"Does the column {Words.Quoted(name)} say how often each row counts? If so give --count {Word(name)}, "
                + $"and if not give {layout.Describe(table.Header)}.");
        }

        return layout with { Count = Optional(choice.Count), Ties = layout.Kind == OutcomeKind.Wins ? Optional(choice.Ties, "ties", "draws") : -1 };
    }

    /// <summary>As the flags that choose it.</summary>
    public string Describe(IReadOnlyList<string> header)
    {
        (string Flag, int Column)[] flags = Kind switch
        {
            OutcomeKind.Order => [("winner", A), ("loser", B)],
            OutcomeKind.Winner => [("a", A), ("b", B), ("winner", First)],
            OutcomeKind.Share => [("a", A), ("b", B), ("outcome", First)],
            OutcomeKind.Scores => [("a", A), ("b", B), ("score-a", First), ("score-b", Second)],
            _ => [("a", A), ("b", B), ("wins-a", First), ("wins-b", Second), ("ties", Ties)],
        };
        return string.Join(
            ' ', flags.Append((Flag: "count", Column: Count)).Where(flag => flag.Column >= 0).Select(flag => $"--{flag.Flag} {Word(header[flag.Column])}"));
    }

    private static string Word(string name) => name.All(character => char.IsLetterOrDigit(character) || character == '_') ? name : Words.Quoted(name);

    private static List<Layout> Candidates(IReadOnlyList<string> header, ColumnChoice choice)
    {
        int At(string? name) => name is null ? -1 : Table.Find(header, name);
        if (choice.Loser is not null)
        {
            return [new(At(choice.Winner), At(choice.Loser), OutcomeKind.Order)];
        }

        var names = choice.A is null ? PairColumns.Names(header) : [(At(choice.A), At(choice.B))];
        var ordered = PairColumns.Among(header, [("winner", "loser"), ("winnername", "losername"), ("winningteam", "losingteam")]);
        List<(OutcomeKind Kind, int First, int Second)> outcomes =
            choice.Winner is not null ? [(OutcomeKind.Winner, At(choice.Winner), -1)]
            : choice.Outcome is not null ? [(OutcomeKind.Share, At(choice.Outcome), -1)]
            : choice.ScoreA is not null ? [(OutcomeKind.Scores, At(choice.ScoreA), At(choice.ScoreB))]
            : choice.WinsA is not null ? [(OutcomeKind.Wins, At(choice.WinsA), At(choice.WinsB))]
            : UsualOutcomes(header);
        return
        [
            .. ordered.Where(_ => choice with { Count = null } == new ColumnChoice()).Select(pair => new Layout(pair.First, pair.Second, OutcomeKind.Order)),
            .. from pair in names from outcome in outcomes select new Layout(pair.First, pair.Second, outcome.Kind, outcome.First, outcome.Second),
        ];
    }

    private static List<(OutcomeKind, int, int)> UsualOutcomes(IReadOnlyList<string> header)
    {
        IEnumerable<(OutcomeKind, int, int)> Single(OutcomeKind kind, params string[] names) =>
            names.Select(name => Table.Find(header, name)).Where(column => column >= 0).Select(column => (kind, column, -1));
        IEnumerable<(OutcomeKind, int, int)> Paired(OutcomeKind kind, params string[] things) =>
            PairColumns.Find(header, things).Select(pair => (kind, pair.First, pair.Second));
        return
        [
            .. Single(OutcomeKind.Winner, "winner", "preferred"),
            .. Single(OutcomeKind.Share, "outcome", "result"),
            .. Paired(OutcomeKind.Scores, "score", "questions", "points"),
            .. Paired(OutcomeKind.Wins, "wins", "win"),
        ];
    }
}
