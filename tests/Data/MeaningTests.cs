using TopK.Data;

namespace TopK.Tests.Data;

/// <summary>Whatever could change a row's meaning is used or asked about, and every answer that is offered works.</summary>
public class MeaningTests
{
    /// <param name="tallies">What each answer gives, in the order in which they are offered.</param>
    [Theory]
    [InlineData("winner,loser,n\nx,y,3", "", "x–y 3:0 | x–y 1:0")]
    [InlineData("winner,loser,Num Votes\nx,y,1\ny,x,4", "--winner winner --loser loser", "x–y 1:4 | x–y 1:1")]
    [InlineData("p,q,w,weight\nx,y,x,0.5", "--a p --b q --winner w", "x–y 0.5:0 | x–y 1:0")]
    [InlineData("winner,loser,n,weight\nx,y,3,2", "--count n", "x–y 6:0 | x–y 3:0")]
    [InlineData("a,b,wins_a,wins_b,count\nx,y,1,0,4", "", "x–y 4:0 | x–y 1:0")]
    [InlineData("winner,loser,draws\nx,y,0\nx,y,1", "", "x–y 1.5:0.5 | x–y 2:0")]
    [InlineData("winner,loser,how\nx,y,mate\nx,y,Draw by repetition", "", "x–y 1.5:0.5 | x–y 2:0")]
    [InlineData("winner,loser,score\nx,y,2-1\nx,y,1-1", "", "x–y 1.5:0.5 | x–y 2:0")]
    [InlineData("WTeamID,WScore,LTeamID,LScore\n11,70,12,60\n11,65,12,65", "", "11–12 1.5:0.5 | 11–12 2:0")]
    [InlineData("winner,loser,tie\nx,y,maybe", "", "x–y 1:0")]
    [InlineData("a,b,winner,status\nx,y,x,mate\nx,y,,stalemate", "", "x–y 1.5:0.5 | x–y 1:0")]
    [InlineData("a,b,winner,goals_a,goals_b\nx,y,x,1,0\nx,y,NA,1,1", "", "x–y 1.5:0.5 | x–y 1:0")]
    [InlineData("a,b,winner\nB,A,A", "", "A–B 1:0 | A–B 0:1")]
    [InlineData("a,b,winner\n3,4,3\n3,4,1", "", "3–4 2:0")]
    [InlineData("a;b;wins_a;wins_b\nx;y;1.000;1", "", "x–y 1:1 | x–y 1000:1")]
    [InlineData("winner,loser\nx,y\n#x,y", "", "x–y 1:0 | #x–y 1:0; x–y 1:0")]
    [InlineData("x,y\nwinner,loser\ny,z", "", "y–z 1:0 | ?")]
    [InlineData("a,b,winning_side,result\nx,y,x,runs\ny,x,x,runs\ny,x,y,runs", "", "x–y 2:1")]
    [InlineData("a,b,winner,result\nx,y,ours,0\nx,y,theirs,0", "", "x–y 0:2 | ?")]
    [InlineData("team,opponent,outcome\nx,y,.3\ny,x,.7\nx,z,.1\nz,x,.9\ny,z,1\nz,y,0", "", "x–y 0.3:0.7; x–z 0.1:0.9; y–z 1:0 | x–y 0.6:1.4; x–z 0.2:1.8; y–z 2:0")]
    [InlineData("a,b,wins_a,wins_b\nx,y,3,1\ny,x,1,3\nx,z,2,0\nz,x,0,2\ny,z,1,1\nz,y,1,1", "", "x–y 3:1; x–z 2:0; y–z 1:1 | x–y 6:2; x–z 4:0; y–z 2:2")]
    public void It_asks_and_each_answer_works(string text, string flags, string tallies)
    {
        var question = Assert.Throws<UnclearFileException>(() => Reading.Comparisons(text, flags));

        Assert.Equal(tallies, string.Join(" | ", Reading.Suggestions(question.Message).Select(answer => TallyOrQuestion(text, $"{flags} {answer}"))));
    }

    [Theory]
    [InlineData("a,b,winner\nx,y,1\nx,y,1\nx,y,0", "", "--outcome winner", "x–y 2:1")]
    [InlineData("home,away,result\nx,y,7\nx,y,-3\nx,y,1\nx,y,0", "--outcome result", "--margin result --better higher", "x–y 2.5:1.5")]
    [InlineData("home,away,result\nx,y,A\nx,y,B\nx,y,B", "", "--labels A,B,X", "x–y 1:2")]
    [InlineData("left,right,result\nx,y,W\nx,y,L\nx,y,L\nx,y,D", "", "--labels W,L,D", "x–y 1.5:2.5")]
    [InlineData("away,home,result\nx,y,2-1", "", "--a away --b home", "x–y 1:0")]
    [InlineData("old,new,pick\nx,y,A\nx,y,A\nx,y,B", "--a new --b old --winner pick", "--labels B,A,X", "x–y 2:1")]
    [InlineData("who,whom\nx,y", "", "--winner who --loser whom", "x–y 1:0")]
    [InlineData("x y 1\ny z 0\nz x .5", "", "--header no --a 1 --b 2 --outcome 3", "x–y 1:0; x–z 0.5:0.5; y–z 0:1")]
    [InlineData("a,b,result\nx,y,1-0\nx,y,0-1\nx,y,1-0\nx,y,+-", "--labels 1-0,0-1", "--where 'result!=+-'", "x–y 2:1")]
    [InlineData("a,b,score_a,score_b\nx,y,1,0\nx,y,P,P", "", "--where 'score_a!=P'", "x–y 1:0")]
    [InlineData("a,b,preference\nx,y,1\nx,y,2\nx,y,3\nx,y,5\nx,y,1", "", "--labels 1..5", "x–y 3.25:1.75")]
    [InlineData("not_picked,picked\nx,y", "--header yes", "--winner picked --loser not_picked", "x–y 0:1")]
    [InlineData("date,'s host,guest side,r\n2020,x,y,1-0\n2021,y,x,1-1", "", "--a ''\\''s host' --b 'guest side' --outcome r", "x–y 1.5:0.5")]
    public void What_the_rows_cannot_prove_is_left_blank(string text, string flags, string answer, string tally)
    {
        var question = Assert.Throws<UnclearFileException>(() => Reading.Comparisons(text, flags));

        Assert.All(Reading.Suggestions(question.Message), line => Assert.Contains("___", line, StringComparison.Ordinal));
        Assert.Equal(tally, Reading.Answered(text, answer, flags).Tally());
    }

    [Theory]
    [InlineData("winner,loser,n\nx,y,1\ny,x,1", "", "x–y 1:1", "Columns ignored: 'n'")]
    [InlineData("n,winner,loser\n1,x,y\n2,x,y\n3,x,y\n4,x,y\n5,y,x", "", "x–y 4:1", "Columns ignored: 'n'")]
    [InlineData("winner,loser,weight,draw,round\nx,y,Heavy,7,Main Draw", "", "x–y 1:0", "Columns ignored: 'weight', 'draw', 'round'")]
    [InlineData("a,b,wins_a,wins_b,tie,games\nx,y,2,1,2,5", "--wins-a wins_a --wins-b wins_b", "x–y 3:2", "2 ties")]
    [InlineData("a,b,wins_a,wins_b,ties,both_bad\nx,y,2,1,2,4", "", "x–y 5:4", "6 ties")]
    [InlineData("Winner,Loser,WPts,LPts\nx,y,10,10\nx,y,10,900", "", "x–y 2:0", "Columns ignored")]
    [InlineData("a,b,winner,goals_a,goals_b\nx,y,x,1,1", "", "x–y 1:0", "--equal-scores draw")]
    [InlineData("a,b,winner\nx,y,x\nx,y,", "", "x–y 1:0", "--blank draw")]
    [InlineData("p,q,drawn\nx,y,1", "--winner p --loser q", "x–y 0.5:0.5", "--ties drawn")]
    [InlineData("home,away,home_score,away_score\nx,y,1,0", "--a away --b home", "x–y 1:0", "--score-a away_score")]
    [InlineData("model_a,model_b,winner\nx,y,a", "--a model_b --b model_a", "x–y 1:0", "Read 1 row")]
    [InlineData("winner,loser\n#1,#2\n# 1 was rained off, twice\n#2,x\n\"# 3\",x", "", "# 3–x 1:0; #1–#2 1:0; #2–x 1:0", "skipped 1 line")]
    [InlineData("winner,loser\n#red,x\nx,#red\n#f00,#0f0", "", "#0f0–#f00 0:1; #red–x 1:1", "Read 3 rows")]
    [InlineData("a,b,winner\n2,3,2.0\n3.0,2.00,3\n3.1,3.10,3.1", "", "2–3 1:1; 3.1–3.10 1:0", "spelled in two ways")]
    [InlineData("a,b,winner\nZoe\u0308,x,Zoë\nx,Zoë,x\n\u1112\u1161\u11AB,\u212B,\u00C5\n\uD55C,\u00C5,\uD55C", "", "Zoë–x 1:1; \u00C5–\uD55C 1:1", "spelled in two ways")]
    [InlineData("home,away,home_id,away_id,winner\nx,y,1,2,home\nx,x,1,3,away\nx,y,,2.0,2\nx,y,1,2,home", "--winner-is name", "x (1)–x (3) 0:1; x (1)–y 2:1", "several ids")]
    [InlineData("winner,loser,winner_id,loser_id\nx,y,1,2\nxx,y,1,2", "", "x–y 1:0; xx–y 1:0", "the id '1' has the names 'x', 'xx'")]
    [InlineData("model_a,model_b,a_id,b_id,winner\nx,y,1,2,a\nx,y,3,4,b\nx,y,5,6,b", "", "x–y 1:2", "Columns ignored: 'a_id', 'b_id'")]
    [InlineData("winner,loser\ndraw,x", "", "draw–x 1:0", "'draw' is read as an item's name")]
    [InlineData("1 2\n2 3", "--winner 1 --loser 2", "1–2 1:0; 2–3 1:0", "has no header")]
    [InlineData("0,1\n0,1\n1,2", "--winner 0 --loser 1", "0–1 1:0; 1–2 1:0", "Read 2 rows")]
    public void It_needs_no_question_and_says_what_it_did(string text, string flags, string tally, string note)
    {
        var file = Reading.Comparisons(text, flags);

        Assert.Equal(tally, file.Tally());
        Assert.Contains(note, string.Join('\n', file.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void What_shows_only_after_the_sample_is_asked_about_too()
    {
        var counts = $"winner,loser,n\n{string.Concat(Enumerable.Repeat("x,y,1\n", 2000))}y,x,9";
        var draws = string.Concat(Enumerable.Repeat("{\"winner\":\"x\",\"loser\":\"y\"}\n", 2000)) + "{\"winner\":\"y\",\"loser\":\"x\",\"draw\":true}";

        string[] Answered(string text) =>
            [.. Reading.Suggestions(Assert.Throws<UnclearFileException>(() => Reading.Comparisons(text)).Message).Select(answer => TallyOrQuestion(text, answer))];

        Assert.Equal(["x–y 2000:9", "x–y 2000:1"], Answered(counts));
        Assert.Equal(["x–y 2000.5:0.5", "x–y 2000:1"], Answered(draws));
    }

    private static string TallyOrQuestion(string text, string flags)
    {
        try
        {
            return Reading.Comparisons(text, flags).Tally();
        }
        catch (UnclearFileException)
        {
            return "?";
        }
    }
}
