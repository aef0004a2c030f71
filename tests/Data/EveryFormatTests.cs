using System.Text;
using System.Text.Json;
using Parquet.Serialization;

namespace TopK.Tests.Data;

public class EveryFormatTests
{
    private static readonly string[] Names = ["ash", "Bétula", "cedar-2", "elm_x", "7", "O'Neil", "fir", "NA"];

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    [Fact]
    public async Task One_tournament_gives_the_same_scores_in_every_format()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var games = Play(new(seed));
            var expected = Scores(Text("a,b,outcome", games, game => $"{game.A},{game.B},{game.Pick("1", "0", "0.5")}"), "");

            foreach (var (format, bytes, flags) in await Formats(games))
            {
                Assert.Equal($"{format}, seed {seed}: {expected}", $"{format}, seed {seed}: {Scores(bytes, flags)}");
            }
        }
    }

    private static string Scores(byte[] bytes, string flags) =>
        string.Join(' ', Reading.Comparisons(bytes, flags).Rank(new(Lambda: 0.1)).Ranked.Select(item => $"{item.Name}={Words.Number(item.Score, "R")}"));

    private static List<Game> Play(Random random) =>
    [
        .. Enumerable.Range(0, random.Next(60, 700))
            .Select(_ => new Game(random.GetItems(Names, 1)[0], random.GetItems(Names, 1)[0], random.Next(4), random.Next(4)))
            .Where(game => game.A != game.B),
    ];

    private static async Task<List<(string Format, byte[] Bytes, string Flags)>> Formats(List<Game> games)
    {
        var scores = Text("home,away,home_score,away_score", games, game => $"{game.A},{game.B},{game.ForA},{game.ForB}");
        var votes = games.ConvertAll(game => new Dictionary<string, string> { ["model_a"] = game.A, ["model_b"] = game.B, ["winner"] = game.Pick("model_a", "model_b", "tie") });
        var nested = new { season = 1, games = games.Select(game => new { teams = new[] { game.A, game.B }, score = new { ft = new[] { game.ForA, game.ForB } } }) };
        var wins = games.SelectMany(game => new[] { (game.A, game.B, Won: game.Pick(1, 0, 0.5)), (A: game.B, B: game.A, Won: game.Pick(0, 1, 0.5)) }).ToLookup(win => (win.A, win.B), win => win.Won);
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        return
        [
            ("scores", scores, ""),
            ("gzip", GzipTests.Pack(scores), ""),
            ("Windows-1252", western.GetBytes(Encoding.UTF8.GetString(scores).Replace(',', ';').ReplaceLineEndings("\r\n")), ""),
            ("UTF-16", Encoding.Unicode.GetBytes(Encoding.UTF8.GetString(scores).Replace(',', '\t')), ""),
            ("xlsx", Xlsx.Of(("Games", Encoding.UTF8.GetString(scores))), ""),
            ("Parquet", await Parquet(games), ""),
            ("spaces", Text("home  away  home_score away_score", games, game => $"{game.A}  {game.B} {game.ForA}   {game.ForB}"), ""),
            ("no header", Text("", games, game => $"{game.A} {game.B} {game.ForA} {game.ForB}"), "--a 1 --b 2 --score-a 3 --score-b 4"),
            ("one cell", Text("home,away,score", games, game => $"{game.A},{game.B},{game.ForA}-{game.ForB}"), ""),
            ("W/L/D", Text("team,opponent,result", games, game => $"{game.A},{game.B},{game.Pick("W", "L", "D")}"), ""),
            ("1/2", Text("player1,player2,winner", games, game => $"{game.A},{game.B},{game.Pick("1", "2", "tie")}"), ""),
            ("margin", Text("a,b,lead", games, game => $"{game.A},{game.B},{game.ForA - game.ForB}"), "--a a --b b --margin lead"),
            ("one-hot", Text("model_a,model_b,winner_model_a,winner_model_b,winner_tie", games, game => $"{game.A},{game.B},{game.Pick("1,0,0", "0,1,0", "0,0,1")}"), ""),
            ("draw flag", Text("winner,loser,draw", games, game => game.Pick($"{game.A},{game.B},0", $"{game.B},{game.A},0", $"{game.A},{game.B},1")), ""),
            ("JSON", JsonSerializer.SerializeToUtf8Bytes(votes, Indented), ""),
            ("JSON Lines", Text("", votes, vote => JsonSerializer.Serialize(vote)), ""),
            ("nested JSON", JsonSerializer.SerializeToUtf8Bytes(nested), "--a teams.0 --b teams.1 --score-a score.ft.0 --score-b score.ft.1"),
            ("PGN", Text("", games, game => $"[White \"{game.A}\"]\n[Black \"{game.B}\"]\n\n1. e4 {{best}} e5 {game.Pick("1-0", "0-1", "1/2-1/2")}\n"), ""),
            ("matrix", Text($",{string.Join(',', Names)}", Names, row => $"{row},{string.Join(',', Names.Select(column => Words.Number(wins[(row, column)].Sum(), "R")))}"), ""),
        ];
    }

    private static byte[] Text<T>(string header, IEnumerable<T> rows, Func<T, string> line) => Encoding.UTF8.GetBytes(string.Join('\n', rows.Select(line).Prepend(header)));

    private static async Task<byte[]> Parquet(List<Game> games)
    {
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync(games.Select(game => new Vote(game.A, game.B, game.Pick(1, 0, 0.5))), stream, cancellationToken: Cancellation);
        return stream.ToArray();
    }

    private sealed record Vote(string A, string B, double Outcome);

    private sealed record Game(string A, string B, int ForA, int ForB)
    {
        public T Pick<T>(T win, T loss, T tie) => ForA > ForB ? win : ForA < ForB ? loss : tie;
    }
}
