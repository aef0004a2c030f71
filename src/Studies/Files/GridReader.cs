using TopK.Algorithms.Trials;

namespace TopK.Studies.Files;

/// <summary>Reads one grid, key by key as they are declared.</summary>
internal sealed class GridReader(InputValue input, StudyDefinition study, ReadingContext context)
{
    private static readonly string LogFactor = Grid.LogFactors.Key;

    private readonly Fields fields = input.Fields("A grid", FileKeys.Grid.Names());

    /// <summary>A real graph fixes n and p, and its fitted scores fix Δ for each K. Keys that do not cross make several grids of one.</summary>
    /// <param name="cellsLeft">How many cells the study may still have.</param>
    public IEnumerable<Grid> Read(double cellsLeft)
    {
        if (study.Search?.Over is { } over && fields[over.Name] is { } given)
        {
            throw given.Error($"The search is over '{over}', so leave '{over}' out of the grid.");
        }

        foreach (var (graph, fixedValues) in Parts())
        {
            var grid = ReadPart(fixedValues);
            cellsLeft -= grid.CellCount;
            if (cellsLeft < 0)
            {
                throw input.Error(
                    $"With this grid of {Words.Count(grid.CellCount, "cell")}, the study passes the limit of {Words.Count(Limits.Cells, "cell")}.");
            }

            var objection = new GridCheck(grid, study, graph?.Design, context.OwnEstimator).Objections().FirstOrDefault();
            yield return objection is var (fault, cause) ? throw (fields[fault.Name] ?? input).Error(cause) : grid;
        }
    }

    private IEnumerable<(RealGraph? Graph, Dictionary<GridKey, List<KeyValue>> FixedValues)> Parts()
    {
        var (items, models) = (fields[GridKeys.Graph.Name]?.Items(GridKeys.Graph.Name) ?? [], new ModelList(GridKeys.Graph, context));
        var areModels = items.ToLookup(item => !context.NamesFile(item) && (models.Names(item) || IsMistypedModel(item)));
        if (areModels.Contains(false) && areModels[true].FirstOrDefault() is { } model && models.Names(model))
        {
            throw model.Error("A real graph has its own n and p, so it needs a grid apart from that of a drawn graph.");
        }

        return areModels.Contains(false)
            ? items.Select(item => RealGraph.Read(item, context)).Distinct().SelectMany(PartsOn, (graph, part) => ((RealGraph?)graph, part))
            : [(null, [])];
    }

    /// <summary>Only a drawn graph goes with n, and a file's name mostly has a dot.</summary>
    private bool IsMistypedModel(InputValue item) =>
        fields[GridKeys.N.Name] is not null && item is Scalar name && !ModelSpec.KindOf(name.Value).Contains('.', StringComparison.Ordinal);

    private Grid ReadPart(Dictionary<GridKey, List<KeyValue>> fixedValues)
    {
        var pIsLogFactor = (fields[GridKeys.P.Name] as Map)?.Find(LogFactor) is not null;
        return new(key => fixedValues.GetValueOrDefault(key) ?? (key == GridKeys.P && pIsLogFactor ? LogFactors() : Values(key)))
        {
            PIsLogFactor = pIsLogFactor,
            Estimators = fields["estimators"] is { } estimators ? [.. new ModelList(GridKeys.Estimator, context).Read(estimators)] : [],
        };
    }

    private IEnumerable<Dictionary<GridKey, List<KeyValue>>> PartsOn(RealGraph graph)
    {
        Refuse(GridKeys.N, "'graph'");
        Refuse(GridKeys.P, "'graph'");
        Dictionary<GridKey, List<KeyValue>> Part(List<KeyValue> scores) => new()
        {
            [GridKeys.Graph] = [graph.Spec],
            [GridKeys.N] = [GridKeys.N.Value(graph.N)],
            [GridKeys.P] = [GridKeys.P.Value(graph.Density)],
            [GridKeys.Scores] = scores,
        };

        var (profiles, fitted) = (Values(GridKeys.Scores), GridKeys.Scores.Value(FittedScores.Name));
        if (graph.Design.Fitted is null && profiles.Contains(fitted))
        {
            throw graph.QuestionOfOutcomes ?? fields.Required(GridKeys.Scores.Name).Error(new FittedScores(null).Objection(graph.N, k: 1, delta: 0)!);
        }

        var isFitted = profiles.Remove(fitted);
        if (profiles.Count > 0)
        {
            yield return Part(profiles);
        }

        if (isFitted && (profiles.Count == 0 || study.Search?.Over == GridKeys.Delta))
        {
            Refuse(GridKeys.Delta, "'scores: fitted'");
        }

        foreach (var k in isFitted ? Values(GridKeys.K) : [])
        {
            yield return new(Part([fitted])) { [GridKeys.K] = [k], [GridKeys.Delta] = [GridKeys.Delta.Value(FittedGap(graph, (int)k.Number))] };
        }
    }

    private decimal FittedGap(RealGraph graph, int k) => k >= graph.N ? 0 : graph.GapAfter(k) is > 0 and var gap
        ? gap
        : throw fields.Required(GridKeys.K.Name).Error($"The items in places {k} and {k + 1} have equal fitted scores, so there is no true top {k}.");

    private void Refuse(GridKey key, string replacement)
    {
        if (fields[key.Name] is not null || study.Search?.Over == key)
        {
            throw (fields[key.Name] ?? input).Error($"{replacement} takes the place of '{key}', so that can be neither given nor searched over.");
        }
    }

    private List<KeyValue> Values(GridKey key)
    {
        if (key == study.Search?.Over)
        {
            return [key.Value("0")];
        }

        if (fields[key.Name] is null && key.Default is { } byDefault)
        {
            return [key.Value(byDefault)];
        }

        var given = fields.Required(key.Name);
        return key is NumberKey number
            ? ValueList.Read(given, number.Bounds, context.Repeats).ConvertAll(number.Value)
            : [.. new ModelList((ModelKey)key, context).Read(given)];
    }

    private List<KeyValue> LogFactors()
    {
        var given = fields.Required(GridKeys.P.Name).Fields("'p'", LogFactor).Required(LogFactor);
        return ValueList.Read(given, Grid.LogFactors, context.Repeats).ConvertAll(GridKeys.P.Value);
    }
}
