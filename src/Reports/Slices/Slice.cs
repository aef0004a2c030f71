using TopK.Reports.Figures;
using TopK.Reports.Trials;
using TopK.Studies.Files;

namespace TopK.Reports.Slices;

/// <summary>A request with every choice made. It follows from the study's definition alone, so a mistake is found before any trial is read.</summary>
internal sealed class Slice
{
    public const string OwnTheory = "theory";

    private const int MostCurves = 24, MostPanels = 36, UsualCurves = 8, UsualPanels = 12, MostNames = 200;

    private readonly Study study;

    /// <param name="settles">Whether to take the first value of a key that is left open, as the page does, where the command asks.</param>
    public Slice(Measures measures, SliceRequest request, bool settles)
    {
        (study, Quantities) = (measures.Study, Quantity.AllOf(measures));
        var searched = study.Rule.Over;
        Y = ChooseY(request.Input("y")) ?? Quantities.First(quantity => quantity.Name == (searched is null ? Recording.Exact : "threshold"));
        Over = searched ?? (Y.IsThreshold ? ChooseOver(request) : null);
        Target = (double)Decimals.Parse((searched is null ? request.Input("target")?.Choice("target", study.Targets) : null) ?? study.Targets[0]);
        Keys = [.. study.Keys.Where(key => key != Over), GridKeys.Estimator];
        Versus = ChooseVersus(request);
        Selection = Selection.All(study).Where(request.Input("where"), Keys, skipsEmpty: settles);

        // A search's probes lie along its own key, and along no other.
        var (by, panels) = (KeysOf(request.Input("by")), KeysOf(request.Input("panels")));
        X = searched is not null && !Y.IsThreshold ? ProbeAxis(request, searched, settles) : KeyOf(request.Input("x")) ?? UsualX([.. by ?? [], .. panels ?? []]);
        (By, Panels) = ([.. by?.Except([X]) ?? []], [.. panels?.Except([X, .. by ?? []]) ?? []]);
        AssignDefaults(by is null, panels is null);
        while (settles && OpenKeys() is [var open, ..])
        {
            Selection = Selection.Narrowed(open, [Selection.Values(open)[0]]);
        }

        RefuseIfUnclear();
    }

    /// <summary>Those that can be chosen.</summary>
    public List<Quantity> Quantities { get; }

    public Quantity Y { get; }

    /// <summary>The key that thresholds are sought along, if the study is a search or thresholds are drawn.</summary>
    public NumberKey? Over { get; }

    public double Target { get; }

    public string? Versus { get; }

    /// <summary>Those that can be chosen.</summary>
    public IReadOnlyList<GridKey> Keys { get; }

    public Selection Selection { get; }

    public GridKey X { get; }

    public List<GridKey> By { get; }

    public List<GridKey> Panels { get; }

    /// <summary>As flags that ask for just this.</summary>
    public SliceRequest Request => SliceRequest.From(flag => flag switch
    {
        "where" => Selection.Text,
        "x" => X.Name,
        "y" => Y.Name,
        "by" => string.Join(',', By),
        "panels" => string.Join(',', Panels),
        "versus" => Versus,
        "over" when Y.IsThreshold && !study.Rule.ChoosesCells => Over!.Name,
        "target" when Y.IsThreshold && study.Data.Targets.Count > 1 => Words.Number(Target, "0.##########"),
        _ => null,
    });

    private Quantity? ChooseY(Scalar? given)
    {
        var names = Quantities.ConvertAll(quantity => quantity.Name.Replace('_', '-'));
        return given is null ? null : Quantities[names.IndexOf(given.Choice("measure", names))];
    }

    private NumberKey ChooseOver(SliceRequest request)
    {
        var lines = Selection.All(study).Lines();
        if (lines.Count == 0)
        {
            throw new BadInputException("This study has no thresholds: it is no search, and its grid varies none of L, p and delta.");
        }

        var name = request.Input("over")?.Choice("key of thresholds", lines.ConvertAll(key => key.Name));
        return lines.Find(key => name is null ? !key.Name.Equals(request["x"], StringComparison.OrdinalIgnoreCase) : key.Name == name) ?? lines[0];
    }

    private string? ChooseVersus(SliceRequest request) => request.Input("versus") switch
    {
        null => null,
        var given when !Y.IsPaired && !Y.IsThreshold => throw given.Error($"{Y.Name} has no paired differences. Those are of "
            + $"{string.Join(", ", Quantities.Where(quantity => quantity.IsPaired).Select(quantity => quantity.Name))}."),
        var given => InputValue.Spelling(given.Value, study.EstimatorNames)
            ?? given.Choice("estimator", Y.IsThreshold ? [.. study.EstimatorNames, OwnTheory] : study.EstimatorNames),
    };

    private NumberKey ProbeAxis(SliceRequest request, NumberKey searched, bool settles) =>
        settles || request["x"] is null || InputValue.Match(request["x"]!, [searched.Name]) is not null
            ? searched
            : throw request.Input("x")!.Error($"A search measures {Y.Name} only along {searched}. For {request["x"]}, draw --y threshold.");

    private GridKey? KeyOf(Scalar? given) =>
        given?.Choice("key", [.. Keys.Select(key => key.Name)]) is { } name ? Keys.Single(key => key.Name == name) : null;

    private List<GridKey>? KeysOf(Scalar? given) => given?.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        .Where(name => name != "none").Select(name => KeyOf(given with { Value = name })!).Distinct().ToList();

    /// <summary>The number with the most values, or else the model with the most.</summary>
    private GridKey UsualX(List<GridKey> taken)
    {
        var varying = Keys.Except(taken).Select(key => (Key: key, Selection.Values(key).Count)).Where(each => each.Count > 1).ToList();
        return varying.Count == 0
            ? GridKeys.Estimator
            : varying.MaxBy(each => (each.Key is NumberKey && each.Count > 2, each.Key != GridKeys.Estimator, each.Count)).Key;
    }

    private void AssignDefaults(bool choosesCurves, bool choosesPanels)
    {
        int Count(GridKey key) => Selection.Values(key).Count;
        if (choosesCurves)
        {
            var open = OpenKeys();
            By.AddRange(open.Contains(GridKeys.Estimator)
                ? [GridKeys.Estimator]
                : open.Where(key => Count(key) <= UsualCurves).OrderByDescending(Count).Take(1));
        }

        if (choosesPanels)
        {
            Panels.AddRange(OpenKeys().Where(key => Count(key) <= UsualPanels).OrderByDescending(Count).Take(1));
        }
    }

    /// <summary>The keys in which two values differ that would be drawn at one place.</summary>
    private List<GridKey> OpenKeys()
    {
        GridKey[] placed = [X, .. By, .. Panels];
        var others = Keys.Except([.. placed, GridKeys.Estimator]).ToList();
        var placing = Array.FindAll(placed, key => key != GridKeys.Estimator);
        var (first, open) = (new Dictionary<string, Point>(), new HashSet<GridKey>());
        foreach (var point in Selection.Points)
        {
            var place = string.Join('\n', Array.ConvertAll(placing, key => Selection.ValueOf(point, key)));
            if (!first.TryAdd(place, point))
            {
                var twin = first[place];
                open.UnionWith(others.Where(key => !open.Contains(key) && Selection.ValueOf(point, key) != Selection.ValueOf(twin, key)));
            }
        }

        var drawn = Selection.Values(GridKeys.Estimator).Where(name => name != Versus && !(Versus == OwnTheory && Pens.IsTheory(name)));
        var hasOpenEstimators = !placed.Contains(GridKeys.Estimator) && drawn.Count() > 1;
        return [.. Keys.Where(key => key == GridKeys.Estimator ? hasOpenEstimators : open.Contains(key))];
    }

    private void RefuseIfUnclear()
    {
        string Choices(IEnumerable<GridKey> keys) => string.Concat(keys.Select(key => $"\n  {key}: {Selection.List(Selection.Values(key))}"));
        if (OpenKeys() is { Count: > 0 } open)
        {
            throw new BadInputException(
                $"Several cells would be drawn at one place. Choose a value with --where, or add the key to --by or --panels:{Choices(open)}");
        }

        (List<GridKey> Keys, int Most, string What)[] limits =
            [(By, MostCurves, "curves"), (Panels, MostPanels, "panels"), (X is NumberKey ? [] : [X], MostNames, "names")];
        foreach (var (keys, most, what) in limits)
        {
            var ofCells = Selection.Points.DistinctBy(
                point => string.Join('\n', keys.Except([GridKeys.Estimator]).Select(key => Selection.ValueOf(point, key))));
            if (ofCells.Count() * (keys.Contains(GridKeys.Estimator) ? Selection.Values(GridKeys.Estimator).Count : 1) > most)
            {
                throw new BadInputException($"That would be more than {most} {what}. Keep fewer values with --where:{Choices(keys)}");
            }
        }
    }
}
