using System.Text.RegularExpressions;

namespace TopK.Data.Columns;

/// <summary>What columns are usually called. Names come simplified.</summary>
internal static partial class UsualNames
{
    /// <summary>The flag that gives such a column its meaning, if it can change a row's.</summary>
    public static string? FlagFor(string name) => IsTies(name) ? "ties" : IsCount(name) ? "count" : null;

    public static bool IsTies(string name) => Ties().IsMatch(name);

    /// <summary>Whether the name of ties says that it counts them.</summary>
    public static bool IsPlural(string name) => name.EndsWith('s') || name.EndsWith("count", StringComparison.Ordinal);

    public static bool IsCount(string name) => Count().IsMatch(name);

    /// <summary>For the stem of a pair, such as "team" of home_team and away_team.</summary>
    public static bool IsItem(string stem) => Item().IsMatch(stem);

    public static bool IsScore(string stem) => Score().IsMatch(stem);

    public static bool IsWins(string stem) => Wins().IsMatch(stem);

    [GeneratedRegex("^(is|was|winner|n|num|result|outcome)?(tie|ties|tied|draw|draws|drawn|drew|(tie)?both(bad|good))(flag|count|game|match)?$")]
    private static partial Regex Ties();

    [GeneratedRegex(
        "^(n|num|nb|cnt|wt|counts?|weights?|freq|frequency|times|votes|games|wins|total|repeats|reps|multiplicity|occurrences"
        + "|(n|num|number|numberof|total)(games|matches|votes|comparisons|times|obs|wins|trials|raters|judges)"
        + "|(game|match|vote|comparison|row|pair|win)s?counts?|(sample|row|case|vote|game|match|pair)weights?)$")]
    private static partial Regex Count();

    [GeneratedRegex("^(item|model|players?|team|name|node|vertex|option|system|competitor|contestant|fighter|user|engine|agent|club|p|tie)*$")]
    private static partial Regex Item();

    [GeneratedRegex("^(team|player|final|ft|fulltime)?(scores?|goals?|points|pts|runs)(ft|fulltime)?$")]
    private static partial Regex Score();

    [GeneratedRegex("^(n|num)?(model|team|player|item)?(winner|wins?|won|votes)(model|team|player|item|count)?$")]
    private static partial Regex Wins();
}
