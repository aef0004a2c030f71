namespace TopK.Data.Tables;

/// <summary>Finds two columns that belong together, by their usual names.</summary>
internal static class PairColumns
{
    private static readonly string[] Things = ["", "item", "model", "player", "team", "name", "node", "vertex", "option", "system", "competitor", "contestant"];

    public static (string First, string Second)[] Sides { get; } =
        [("a", "b"), ("1", "2"), ("left", "right"), ("home", "away"), ("first", "second"), ("white", "black")];

    /// <summary>Such as a,b or model_a,model_b or home_team,away_team.</summary>
    public static List<(int First, int Second)> Names(IReadOnlyList<string> header) =>
        Find(header, Things).FindAll(pair => Table.Simplify(header[pair.First]) != "1");

    public static List<(int First, int Second)> Find(IReadOnlyList<string> header, string[] things) => Among(header,
        from thing in things
        from side in Sides
        from pair in new[] { (thing + side.First, thing + side.Second), (side.First + thing, side.Second + thing) }
        select pair);

    public static List<(int First, int Second)> Among(IReadOnlyList<string> header, IEnumerable<(string First, string Second)> pairs)
    {
        var present = header.Select(name => Table.Simplify(name)).ToHashSet();
        var found = pairs.Where(pair => present.Contains(pair.First) && present.Contains(pair.Second));
        return [.. found.Select(pair => (Table.Find(header, pair.First), Table.Find(header, pair.Second))).Distinct()];
    }
}
