namespace TopK.Data.Columns;

/// <summary>Finds two columns that belong together, by their usual names.</summary>
internal static class PairColumns
{
    private static readonly string[] Things = ["", "item", "model", "player", "team", "name", "node", "vertex", "option", "system", "competitor", "contestant"];

    public static (string First, string Second)[] Sides { get; } =
        [("a", "b"), ("1", "2"), ("left", "right"), ("home", "away"), ("first", "second"), ("white", "black")];

    /// <summary>Such as a,b or model_a,model_b or home_team,away_team.</summary>
    public static List<(int First, int Second)> Names(Header header) => Find(header, Things).FindAll(pair => header.Simple(pair.First) != "1");

    /// <summary>For a header that has none of <see cref="Names"/>. Names are preferred to ids.</summary>
    public static List<(int First, int Second)> RarerNames(Header header, bool areOrdered)
    {
        var pairs = SidedPair.In(header).FindAll(pair => pair.IsOrdered == areOrdered && (pair.Stem.Length > 0 || header.Simple(pair.First).Length > 3));
        var named = pairs.FindAll(pair => UsualNames.IsItem(pair.Stem));
        var numbered = pairs.FindAll(pair => pair.Stem.EndsWith("id", StringComparison.Ordinal) && UsualNames.IsItem(pair.Stem[..^2]));
        var unsided = areOrdered
            ? Among(header, ("chosen", "notchosen"), ("selected", "notselected"), ("preferred", "notpreferred"), ("preferred", "other"), ("better", "worse"))
            : Among(header, ("team", "opponent"), ("player", "opponent"));
        return [.. (named.Count > 0 ? named : numbered).Select(pair => (pair.First, pair.Second)).Concat(unsided).Distinct()];
    }

    public static List<(int First, int Second)> Find(Header header, params string[] things) => Among(header,
        from thing in things
        from side in Sides
        from pair in new[] { (thing + side.First, thing + side.Second), (side.First + thing, side.Second + thing) }
        select pair);

    public static List<(int First, int Second)> Among(Header header, params IEnumerable<(string First, string Second)> pairs)
    {
        var present = header.Columns.Select(header.Simple).ToHashSet();
        var found = pairs.Where(pair => present.Contains(pair.First) && present.Contains(pair.Second));
        return [.. found.Select(pair => (header.Find(pair.First), header.Find(pair.Second))).Distinct()];
    }
}
