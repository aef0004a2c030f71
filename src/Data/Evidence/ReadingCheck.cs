namespace TopK.Data.Evidence;

/// <summary>The one check of a reading against the rows. A candidate gets it on the sample, and the chosen reading on the whole file.</summary>
internal sealed class ReadingCheck
{
    // An offer is withheld sooner than a user is asked.
    private const int OneSidedGuess = 4, OneSidedMargins = 6, OneSidedGames = 20;

    // Dozens of guesses are tried on a file.
    private const int MostColumnsOfAGuess = 40;

    private readonly Table table;
    private readonly Reading reading;
    private readonly List<int> free;
    private readonly ISign[] ofColumns;

    // Nearly every file has these two, so they are called directly.
    private readonly VoidRows? voidRows;
    private readonly MirroredRows? mirroredRows;
    private Balance balance;

    public ReadingCheck(Table table, Reading reading)
    {
        (this.table, this.reading) = (table, reading);
        free = [.. reading.FreeColumns(table.Header).Take(reading.Proposer == Proposer.Guess ? MostColumnsOfAGuess : int.MaxValue)];
        ofColumns = [.. RivalOutcome.Among(table, reading, free), .. CountColumn.Among(table, free)];
        voidRows = free.Count > 0 ? new(table, free) : null;
        mirroredRows = reading.Layout.Kind != OutcomeKind.Order && reading.Options["mirrored"] is null ? new(table, reading.Layout, free) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void See(in Game game)
    {
        balance.First += Game.Count(game.WinsOfA > game.WinsOfB);
        balance.Second += Game.Count(game.WinsOfB > game.WinsOfA);
        voidRows?.See(game);
        mirroredRows?.See(game);
        foreach (var sign in ofColumns)
        {
            sign.See(game);
        }
    }

    /// <exception cref="UnclearFileException">The weightiest doubt.</exception>
    public void Conclude()
    {
        ISign?[] signs = [voidRows, .. ofColumns, mirroredRows];
        var doubts = signs.Select(sign => sign?.Conclude(balance)).Append(OneSideAlwaysWins()).OfType<Doubt>();
        if (doubts.OrderByDescending(each => each.Refutes).FirstOrDefault() is { } doubt)
        {
            var answers = doubt.Refutes ? doubt.Answers : WithNamesForIds(doubt.Answers);
            throw new UnclearFileException(new Place(table.File, doubt.Line).Error(doubt.Question).Message, answers) { Refutes = doubt.Refutes };
        }
    }

    /// <summary>A file may well list each winner first. But it hardly does so under "home", or beside a margin that could have had a sign.</summary>
    private Doubt? OneSideAlwaysWins()
    {
        var (layout, header) = (reading.Layout, table.Header);
        var hasRoles = SidedPair.Of(header, layout.A, layout.B)?.Sides is ("home" or "white" or "left", _) or (_, "home" or "white" or "left");
        var tellsNames = layout.Kind == OutcomeKind.Winner && table.Values(layout.First).Intersect(table.Values(layout.A)).Any();
        var least = (reading.Proposer, layout.Kind) switch
        {
            (Proposer.User, _) or (_, OutcomeKind.Order or OutcomeKind.Wins) => long.MaxValue,
            (Proposer.Guess, _) when !tellsNames => OneSidedGuess,
            (_, OutcomeKind.Margin) => OneSidedMargins,
            _ => hasRoles ? OneSidedGames : long.MaxValue,
        };
        var winner = header.Describe(balance.Second == 0 ? layout.A : layout.B);
        return !balance.IsOneSided || balance.Decided < least ? null : new(
            table.Sample[0].Line,
            $"By {header.Describe(layout.First)}, the side in {winner} wins all {Words.Number(balance.Decided)} decided rows. Is that right?",
            layout.AsFlags(header))
        { Refutes = true };
    }

    /// <summary>Since the user must add a flag anyway, the first answer also takes the texts that go with ids.</summary>
    private Answer[] WithNamesForIds(Answer[] answers)
    {
        var (layout, items) = (reading.Layout, SidedPair.Of(table.Header, reading.Layout.A, reading.Layout.B));
        if (reading.Proposer != Proposer.Header || layout.Kind == OutcomeKind.Winner || items?.Stem.EndsWith("id", StringComparison.Ordinal) != true)
        {
            return answers;
        }

        var texts = SidedPair.In(table.Header).Where(pair => free.Contains(pair.First) && free.Contains(pair.Second)).Select(pair => pair.AlignedWith(items));
        return texts.FirstOrDefault(pair => pair is not null && ItemColumns.AreNamedBy(table, (layout.A, layout.B), (pair.First, pair.Second))) is { } names
            ? [answers[0].And((layout.Bare() with { A = names.First, B = names.Second }).AsFlags(table.Header)), .. answers]
            : answers;
    }
}
