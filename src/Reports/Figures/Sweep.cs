namespace TopK.Reports.Figures;

/// <summary>The values that lie on curves along one key, all other keys being equal.</summary>
internal sealed record Sweep(GridKey Key, IReadOnlyList<Measure> Measures)
{
    private static readonly GridKey[] Preference = [.. new[] { GridKeys.Delta, GridKeys.L, GridKeys.P, GridKeys.N }.Union(GridKeys.All)];

    public static Sweep Along(GridKey key, IEnumerable<Measure> measures) => new(key, [.. Curves(key, measures, _ => true).SelectMany(curve => curve)]);

    /// <summary>Sweeps that show every value: first along the key with the longest curves, then along others for what is left.</summary>
    /// <param name="first">Sweeps that are wanted in any case.</param>
    public static List<Sweep> Cover(IReadOnlyList<Measure> measures, params IReadOnlyList<Sweep> first)
    {
        var sweeps = first.ToList();
        var left = measures.Except(first.SelectMany(sweep => sweep.Measures)).ToHashSet();
        while (left.Count > 0 && Longest(measures, left) is { } next)
        {
            sweeps.Add(next);
            left.ExceptWith(next.Measures);
        }

        return left.Count == 0 ? sweeps : [.. sweeps, new(GridKeys.Estimator, [.. measures.Where(left.Contains)])];
    }

    /// <summary>Adversaries and score profiles as the study lists them. By name, κ = 100 would come before κ = 30.</summary>
    public Sweep InOrderOf(Study study)
    {
        var places = study.Data.Grids.SelectMany(grid => grid.Adversaries.Concat(grid.Scores)).Distinct().Index().ToDictionary(model => model.Item, model => model.Index);
        return this with { Measures = [.. Measures.OrderBy(measure => (measure.At.Cell.N, measure.At.Cell.P, places[measure.At.Cell.Adversary], places[measure.At.Cell.Scores]))] };
    }

    /// <summary>Beside longer curves, one of two values is only where two grids meet.</summary>
    private static List<IGrouping<string, Measure>> Curves(GridKey key, IEnumerable<Measure> measures, Func<Measure, bool> isWanted)
    {
        var curves = measures.GroupBy(measure => measure.At.DescribeWithout(key)).Where(curve => curve.Count() > 1 && curve.Any(isWanted)).ToList();
        return curves.FindAll(curve => curve.Count() > 2) is { Count: > 0 } longer ? longer : curves;
    }

    private static Sweep? Longest(IReadOnlyList<Measure> measures, HashSet<Measure> left)
    {
        var candidates =
            from key in Preference.Intersect(measures[0].At.Keys)
            let curves = Curves(key, measures, left.Contains)
            where curves.Count > 0
            let length = curves.Max(curve => curve.Count())
            orderby key is NumberKey && length > 2 descending, length descending
            select new Sweep(key, [.. curves.SelectMany(curve => curve)]);
        return candidates.FirstOrDefault();
    }
}
