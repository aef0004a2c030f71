namespace TopK.Tests.Data;

internal sealed record Match(string A, string B, int GoalsA, int GoalsB)
{
    public int Lead => GoalsA - GoalsB;

    public Match Turned => new(B, A, GoalsB, GoalsA);

    public Match WinnerFirst => Lead < 0 ? Turned : this;

    public string By(string first, string second, string tie) => Lead > 0 ? first : Lead < 0 ? second : tie;
}

/// <summary>A random tournament, to be written with any columns.</summary>
internal sealed class Season
{
    private readonly List<(string Name, Func<Match, int, object> Cell)> columns = [];

    public Season(Random random, bool hasDraws)
    {
        Random = random;
        var names = random.Next(4) == 0 ? "101 102 103 104 105 106 107 108 109".Split(' ') : ["Ash", "Birch", "Cedar", "Élm", "Fir", "Gum", "Hazel", "Ivy", "Yew"];
        var teams = names[..random.Next(4, 10)];
        Match Play()
        {
            var (a, step) = (random.Next(teams.Length), random.Next(1, teams.Length));
            return new(teams[a], teams[(a + step) % teams.Length], random.Next(3 + a / 3), random.Next(3));
        }

        Matches = [.. Enumerable.Range(0, 10_000).Select(_ => Play()).Where(match => hasDraws || match.Lead != 0).Take(random.Next(3) == 0 ? 700 : random.Next(30, 120))];
        Tally = Reading.Comparisons($"a,b,wins_a,wins_b\n{string.Concat(Matches.Select(match => $"{match.A},{match.B},{match.By("1,0", "0,1", ".5,.5")}\n"))}", "--mirrored two").Tally();
    }

    public Random Random { get; }

    /// <summary>The rows to write. A test may change them, and <see cref="Tally"/> stays that of the true ones.</summary>
    public List<Match> Matches { get; set; }

    public string Tally { get; }

    public T Any<T>(params T[] choices) => choices[Random.Next(choices.Length)];

    /// <summary>One of several headers, whose columns keep their order.</summary>
    public Season With(string headers, params Func<Match, object>[] cells)
    {
        columns.AddRange(Any(headers.Split(" | ")).Split(',').Zip(cells, (name, cell) => (name, (Func<Match, int, object>)((match, _) => cell(match)))));
        return this;
    }

    /// <summary>One of several names, in any place.</summary>
    public void Insert(string names, Func<Match, int, object> cell) => columns.Insert(Random.Next(columns.Count + 1), (Any(names.Split(" | ")), cell));

    public void AddHarmlessColumns()
    {
        (string, Func<Match, int, object>)[] all =
        [
            ("date | Day | played_on", (_, row) => new DateOnly(2024, 1, 1).AddDays(row / 3).ToString("o")),
            ("time | kickoff", (_, _) => Any("15:00", "17:30", "19:45")),
            ("id | game_id | No", (_, row) => row + 1),
            ("uid | key", (_, _) => Random.NextInt64().ToString("x")),
            ("judge | rater | worker", (_, _) => Random.Next(1, 6)),
            ("referee | annotator", (_, _) => Any("Kim", "Lee", "Roy")),
            ("venue | city | location", (_, _) => Any("Leeds", "York", "Bath", "Hull", "Ely", "Rye", "Deal", "Looe")),
            ("round | week", (_, row) => row / 10),
            ("overtime | televised", (_, _) => Random.Next(2)),
            ("host | toss_winner | first_shooter", (match, _) => Any(match.A, match.B)),
            ("status | state", (_, _) => Any("Final", "Final", "Final/OT")),
            ("attendance | seconds", (_, _) => Random.Next(100, 9000)),
        ];
        Random.Shuffle(all);
        Array.ForEach(all[..Random.Next(1, 7)], column => Insert(column.Item1, column.Item2));
    }

    public string Write() => string.Join('\n', Matches
        .Select((match, row) => string.Join(',', columns.Select(column => FormattableString.Invariant($"{column.Cell(match, row)}"))))
        .Prepend(string.Join(',', columns.Select(column => column.Name))));
}
