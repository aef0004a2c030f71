using System.Runtime.InteropServices;

namespace TopK.Data.Comparisons;

/// <summary>Enters games in the tally, and accounts for every row.</summary>
/// <param name="mergesMirrors">Whether a row and its mirror image are one game.</param>
/// <param name="isChess">Whether the sides are White and Black.</param>
internal sealed class GameBook(bool mergesMirrors, bool isChess)
{
    private readonly Dictionary<Game, long> awaitedMirrors = [];

    // Where each other game shares out one point, 0-0 is a game that neither side played. So those wait until the file shows that.
    private List<(Game Game, double Count)>? nilNils = [];
    private bool sharesOutOnePoint = isChess;
    private double ties;

    public PairTally Tally { get; } = new();

    public long Used { get; private set; }

    public long Unplayed { get; private set; }

    public long SelfComparisons { get; private set; }

    public long Mirrors { get; private set; }

    public long Ties => (long)Math.Min(Math.Round(ties), 1e18);

    /// <param name="count">Of all the rows together.</param>
    /// <param name="drawn">How many ties each row holds.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Game game, double count, double drawn, long rows = 1)
    {
        if (game.Meeting.A == game.Meeting.B)
        {
            SelfComparisons += rows;
        }
        else if (nilNils is null || !Waits(game, count))
        {
            for (var row = mergesMirrors ? rows : 0; row > 0; row--)
            {
                (count, rows) = IsMirror(game) ? (count - count / rows, rows - 1) : (count, rows);
            }

            Enter(game, count, drawn * rows, rows);
        }
    }

    public void AddUnplayed() => Unplayed++;

    public void Close()
    {
        Unplayed += sharesOutOnePoint ? nilNils?.Count ?? 0 : 0;
        nilNils = sharesOutOnePoint ? null : nilNils;
        EnterNilNils();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Waits(in Game game, double count)
    {
        if (game.Points == 0)
        {
            nilNils!.Add((game, count));
            return true;
        }

        sharesOutOnePoint |= game is { Points: 1, Share: 0.5 };
        if (game.Points > 1 || game.Points < 1)
        {
            EnterNilNils();
        }

        return false;
    }

    private void EnterNilNils()
    {
        (var waiting, nilNils) = (nilNils ?? [], null);
        waiting.ForEach(row => Add(row.Game, row.Count, drawn: 1));
    }

    private bool IsMirror(Game game)
    {
        // In doubles, 1 − 0.7 is not 0.3.
        game = game with { WinsOfA = (float)game.WinsOfA, WinsOfB = (float)game.WinsOfB };
        ref var awaited = ref CollectionsMarshal.GetValueRefOrAddDefault(awaitedMirrors, game, out _);
        if (awaited > 0)
        {
            (awaited, Mirrors) = (awaited - 1, Mirrors + 1);
            return true;
        }

        var (a, b, venue) = game.Meeting;
        CollectionsMarshal.GetValueRefOrAddDefault(awaitedMirrors, new(new(b, a, -venue), game.WinsOfB, game.WinsOfA, game.Points), out _)++;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(in Game game, double count, double drawn, long rows)
    {
        if (count * game.WinsOfA + count * game.WinsOfB > 0)
        {
            Tally.Add(game.Meeting, count * game.WinsOfA, count * game.WinsOfB);
            (Used, ties) = (Used + rows, ties + drawn);
        }
        else
        {
            Unplayed += rows;
        }
    }
}
