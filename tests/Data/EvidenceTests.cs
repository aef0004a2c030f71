using System.Text;
using TopK.Data;

namespace TopK.Tests.Data;

public class EvidenceTests
{
    private const string Sides = "team1,team2 | player_a,player_b | home_team,away_team";

    [Fact]
    public void Harmless_columns_change_nothing_and_raise_no_question()
    {
        for (var seed = 0; seed < (Fuzzer.Inputs ?? 600); seed++)
        {
            var season = Plain(new(seed));
            season.AddHarmlessColumns();
            var text = season.Write();

            var tally = "";
            var failure = Record.Exception(() => tally = Reading.Comparisons(text).Tally());

            Assert.True(tally == season.Tally, $"Seed {seed}: {failure?.Message}\n{text.AsSpan(0, Math.Min(400, text.Length))}");
        }
    }

    [Theory]
    [InlineData("a margin without a sign")]
    [InlineData("a score with the winner's first")]
    [InlineData("a lower score that wins")]
    [InlineData("flags in place of items")]
    [InlineData("times in place of items")]
    [InlineData("row numbers in place of items")]
    [InlineData("unplayed games")]
    [InlineData("invalid rows")]
    [InlineData("each game twice")]
    public void A_misleading_file_is_asked_about_and_one_answer_mends_it(string kind)
    {
        for (var seed = 0; seed < (Fuzzer.Inputs / 10 ?? 60); seed++)
        {
            var season = Misleading(kind, new(seed));
            season.Insert("date | Day", (_, row) => new DateOnly(2024, 1, 1).AddDays(row % 200).ToString("o"));
            season.Insert("judge | rater", (_, _) => season.Random.Next(1, 6));
            var text = season.Write();

            var tally = "";
            var failure = Record.Exception(() => tally = Reading.Answered(text, AnswerTo(text)).Tally());

            Assert.True(tally == season.Tally, $"Seed {seed}: {failure?.Message}\n{text.AsSpan(0, Math.Min(400, text.Length))}");
        }
    }

    [Theory]
    [InlineData("a,b,winner,score_a,score_b\nx,y,x,1,0\ny,x,x,0,2\nx,y,tie,1,1", "x–y 2.5:0.5")]
    [InlineData("team1,team2,winner,result\nx,y,x,runs\ny,x,x,wickets", "x–y 2:0")]
    [InlineData("winner,loser\n0,1\n1,0\n0,1", "0–1 2:1")]
    [InlineData("subject,block,winner,loser\n2,3,0,1\n3,4,1,0\n4,2,0,1", "0–1 2:1")]
    [InlineData("player1,player2,score\nx,y,2-0\ny,x,2-1\nx,y,2-1\nx,y,2-0\ny,x,2-0\nx,y,2-1\nx,y,2-0", "x–y 5:2")]
    [InlineData("home,away,result\nx,y,1-0\ny,x,0-0\nx,y,0-1", "x–y 1.5:1.5")]
    [InlineData("a,b,score_a,score_b\nx,y,0,0\nx,y,1,0\ny,x,.5,.5", "x–y 1.5:0.5")]
    [InlineData("a,b,score_a,score_b\nx,y,0,0\nx,y,1,0\ny,x,.5,.5\nx,y,1.5,.5", "x–y 3:1")]
    [InlineData("home,away,winner\nx,y,x\ny,x,x\ny,z,y\nz,y,y\nz,x,z\nx,z,z", "x–y 2:0; x–z 0:2; y–z 2:0")]
    public void Nothing_is_asked_where_the_rows_settle_it(string text, string tally) => Assert.Equal(tally, Reading.Comparisons(text).Tally());

    [Fact]
    public void A_home_side_that_never_loses_is_asked_about()
    {
        var text = $"home,away,result\n{string.Concat(Enumerable.Repeat("x,y,2-0\ny,x,3-1\nx,y,1-0\n", 7))}";

        Assert.Equal("x–y 14:7", Reading.Answered(text, "--a home --b away --outcome result").Tally());
    }

    [Theory]
    [InlineData("team,opponent,result,site\nx,y,W,H\nx,y,L,A\nx,y,W,N", "")]
    [InlineData("team,opponent,result,\nx,y,W,\nx,y,L,@\nx,y,W,N", "")]
    [InlineData("winner,loser,WLoc\nx,y,H\ny,x,H\nx,y,N", "")]
    [InlineData("team,opponent,result,at,neutral\nx,y,W,1,no\nx,y,L,0,no\nx,y,W,0,yes", "--venue at")]
    [InlineData("team,opponent,result,site\nx,y,W,H\ny,x,L,A\nx,y,L,A\ny,x,W,H\nx,y,W,N", "--mirrored one")]
    public void A_venue_may_be_either_sides(string text, string flags)
    {
        var file = TopK.Data.Comparisons.ComparisonFile.Read("f", new MemoryStream(Encoding.UTF8.GetBytes(text)), Reading.Options(flags), keepsVenues: true);

        Assert.Equal([(-1, 0, 1), (0, 1, 1), (1, 1, 1)], file.Venues.Select((venue, edge) => ((int)venue, file.Shares[edge], file.Counts[edge])).Order());
    }

    /// <summary>The first line if it has no blanks, and otherwise the columns that were written as the truth.</summary>
    private static string AnswerTo(string text)
    {
        if (Assert.Throws<UnclearFileException>(() => Reading.Comparisons(text)).Answers is [{ Blanks: null } first, ..])
        {
            return first.ToString();
        }

        var header = text[..text.IndexOf('\n', StringComparison.Ordinal)].Split(',');
        string Column(string names) => names.Split(' ').First(header.Contains);
        var (a, b) = (Column("team_name who team1 player_a player1 home_team"), Column("opponent_name whom team2 player_b player2 away_team"));
        return $"--a {a} --b {b} --outcome {Column("match_winner Sieger took_it result outcome")}";
    }

    private static Season Plain(Random random)
    {
        var kind = random.Next(7);
        var season = new Season(random, hasDraws: kind > 0);
        return kind switch
        {
            0 => season.With("winner,loser | chosen,rejected | WTeam,LTeam", match => match.WinnerFirst.A, match => match.WinnerFirst.B),
            1 => season.With("model_a,model_b,winner | left,right,choice", match => match.A, match => match.B, match => match.By(match.A, match.B, "tie")),
            2 => WithScores(season),
            3 => season.With("team1,team2,margin | home,away,goal_diff", match => match.A, match => match.B, match => match.Lead),
            4 => season.With("white,black,result | a,b,outcome", match => match.A, match => match.B, match => match.By("1-0", "0-1", "1/2-1/2")),
            5 => season.With("player1,player2,score | Home,Away,FT", match => match.A, match => match.B, match => $"{match.GoalsA}-{match.GoalsB}"),
            _ => season.With("team,opponent,result | p1,p2,res", match => match.A, match => match.B, match => match.By("W", "L", "D")),
        };
    }

    private static Season WithScores(Season season) => season.With(
        "home_team,away_team,home_score,away_score | HomeTeam,AwayTeam,FTHG,FTAG | team1,team2,score1,score2",
        match => match.A, match => match.B, match => match.GoalsA, match => match.GoalsB);

    private static Season Misleading(string kind, Random random)
    {
        var season = new Season(random, hasDraws: kind is "each game twice" or "invalid rows" || (kind == "unplayed games" && random.Next(2) == 0));
        switch (kind)
        {
            case "a margin without a sign" or "a score with the winner's first":
                var (first, second) = season.Any<(string, string)>((null, null), ("1", "2"), ("1", "0"));
                season.With(Sides, match => match.A, match => match.B);
                season.Insert("match_winner | Sieger | took_it", (match, _) => match.By(first ?? match.A, second ?? match.B, ""));
                return kind[2] == 'm' ? season.With("margin", match => Math.Abs(match.Lead)) : season.With("score", match => $"{match.WinnerFirst.GoalsA}-{match.WinnerFirst.GoalsB}");
            case "a lower score that wins":
                season.Insert("match_winner | Sieger", (match, _) => match.By(match.A, match.B, ""));
                return season.With("player1,player2,score1,score2", match => match.A, match => match.B, match => 72 - match.GoalsA, match => 72 - match.GoalsB);
            case "flags in place of items" or "times in place of items" or "row numbers in place of items":
                Func<Match, int, int, object> cell = kind[0] switch
                {
                    'f' => (match, _, side) => (match.GoalsA + side) % 2,
                    't' => (match, _, side) => $"{12 + match.GoalsA + side}:30",
                    _ => (_, row, side) => 1000 * side + row,
                };
                season.With("team_name,opponent_name,result | who,whom,outcome", match => match.A, match => match.B, match => match.By("win", "lose", ""));
                season.Insert("home", (match, row) => cell(match, row, 0));
                season.Insert("away", (match, row) => cell(match, row, 1));
                return season;
            case "unplayed games":
                var words = season.Matches.Exists(match => match is { GoalsA: 0, GoalsB: 0 })
                    ? season.Any(("status", "Final", "Postponed"), ("played", "1", "0"))
                    : season.Any(("estado", "fin", "aplazado"), ("code", "3", "1"), ("done", "TRUE", "FALSE"));
                MarkSome(WithScores(season), words, match => match with { GoalsA = 0, GoalsB = 0 });
                return season;
            case "invalid rows":
                var marks = season.Any(("Valid", "TRUE", "FALSE"), ("is_deleted", "", "x"), ("note", "", "void"), ("AssignmentStatus", "Approved", "Rejected"));
                MarkSome(WithScores(season), marks, match => match with { GoalsA = 9 });
                return season;
            default:
                var games = season.Matches.Index().SelectMany(game => new[] { (game.Index, game.Item), (game.Index, game.Item.Turned) }).ToList();
                games = random.Next(2) == 0 ? games : [.. games.OrderBy(game => game.Item2.A, StringComparer.Ordinal)];
                season.Matches = games.ConvertAll(game => game.Item2);
                season.Insert("game | gid", (_, row) => games[row].Index);
                return random.Next(2) == 0
                    ? season.With("team,opponent,result | p1,p2,result", match => match.A, match => match.B, match => match.By("W", "L", "D"))
                    : WithScores(season);
        }
    }

    private static void MarkSome(Season season, (string Name, string Sound, string Void) words, Func<Match, Match> spoil)
    {
        var sound = season.Matches.Count;
        season.Matches.AddRange([.. season.Matches.Take(season.Random.Next(1, 12)).Select(spoil)]);
        season.Insert(words.Name, (_, row) => row < sound ? words.Sound : words.Void);
    }
}
