namespace TopK.Tests.Data;

/// <summary>Beyond their first rows, files are split on another thread and counted in another way.</summary>
public class LongFileTests
{
    [Theory]
    [InlineData(3, 900_000, "")]
    [InlineData(300, 30_000, "")]
    [InlineData(300, 30_000, "i0,i1,0.25\n")]
    public void Every_row_is_counted(int items, int rows, string lastRow)
    {
        var random = new Random(items);
        var games = Enumerable.Range(0, rows).Select(_ => (A: random.Next(items - 1), B: 1 + random.Next(items - 1), Won: Math.Min(2, random.Next(30)) / 2.0)).ToList();
        games = items == 3 ? games.ConvertAll(game => game with { B = 2 }) : games;

        var file = Reading.Comparisons($"a,b,outcome\n{string.Concat(games.Select(game => $"i{game.A},i{game.B},{Words.Number(game.Won, "R")}\n"))}{lastRow}");

        games.AddRange(lastRow.Length > 0 ? [(0, 1, 0.25)] : []);
        var wins = games.SelectMany(game => new[] { (Pair: $"i{game.A} i{game.B}", game.Won), (Pair: $"i{game.B} i{game.A}", Won: 1 - game.Won) }).ToLookup(win => win.Pair, win => win.Won);
        Assert.Equal(games.Count(game => game.A != game.B), file.Counts.Sum());
        Assert.All(file.Counts.Index(), edge =>
        {
            var expected = wins[$"{file.Names[file.Graph.Edge(edge.Index).A]} {file.Names[file.Graph.Edge(edge.Index).B]}"];
            Assert.Equal((expected.Count(), expected.Average()), (edge.Item, file.Shares[edge.Index]));
        });
    }

    [Theory]
    [InlineData("x,y,maybe\nx,y,1,1", "f:9002: The outcome 'maybe'")]
    [InlineData("x,y,1,1\nx,y,maybe", "f:9002: The row has 4 cells")]
    public void The_first_mistake_is_the_one_reported(string rows, string message)
    {
        var text = $"a,b,outcome\n{string.Concat(Enumerable.Repeat("x,y,1\n", 9000))}{rows}";

        Assert.StartsWith(message, Assert.ThrowsAny<BadInputException>(() => Reading.Comparisons(text)).Message, StringComparison.Ordinal);
    }
}
