using TopK.Algorithms.Reweighting;

namespace TopK.Studies;

/// <summary>
/// Names what a worker must have to run a study: a key (<c>link</c>), a kind of model (<c>adversary=join</c>),
/// a parameter (<c>adversary=join:first</c>), an oracle or a revision.
/// </summary>
public static class Abilities
{
    /// <summary>A worker has these only if it was allowed to run users' code.</summary>
    public const string Python = "python", PythonProject = "python=project", CSharp = "csharp";

    /// <summary>A worker without it cannot read a batch, and is refused.</summary>
    public const string NamedValues = "format=3";

    private const string AutoOracle = "oracle=auto", EmptyBaseGraph = "p=0";

    public static ImmutableArray<string> OfCode { get; } = [Python, PythonProject, CSharp];

    public static ImmutableArray<string> OfThisRelease { get; } =
    [
        .. GridKeys.All.Where(key => key.IsLaterAddition).Select(key => key.Name),
        .. Enum.GetValues<ModelRole>().Select(GridKeys.Of).SelectMany(OfEveryKind),
        .. Enumerable.Range(StudyRevision.First + 1, StudyRevision.Latest - StudyRevision.First).Select(OfRevision),
        .. GridKeys.All.Where(key => key.IsOptional).Select(Without),
        .. SuccessCondition.Abilities,
        AutoOracle,
        EmptyBaseGraph,
        NamedValues,
        $"{GridKeys.Metric}={ResultShape.KeptEstimates}",
    ];

    /// <summary>It asks no catalog, so it works for models that this release has never heard of.</summary>
    public static ImmutableArray<string> NeededBy(StudyDefinition study)
    {
        List<string> needed = [.. study.Grids.SelectMany(grid => NeededBy(grid, study))];
        if (!study.Recording.IsUsual)
        {
            needed.AddRange(Of(GridKeys.Metric, study.Recording.Metrics));
        }

        if (study.Settings.Reweight.Oracle == Oracle.Auto)
        {
            needed.Add(AutoOracle);
        }

        if (study.Settings.Revision > StudyRevision.First)
        {
            needed.Add(OfRevision(study.Settings.Revision));
        }

        needed.AddRange(study.UsedFiles.Select(study.FileWith).Select(ToRun).OfType<string>());
        return [.. needed.Distinct()];
    }

    private static List<string> NeededBy(Grid grid, StudyDefinition study)
    {
        List<string> needed =
        [
            .. GridKeys.All.OfType<ModelKey>().Where(grid.Uses).SelectMany(key => Of(key, grid.ModelsOf(key))),
            .. GridKeys.All.Where(key => key.IsLaterAddition && grid.Uses(key)).Select(key => key.Name),
            .. GridKeys.All.Where(key => key.IsOptional && !grid.Uses(key)).Select(Without),
            .. Of(GridKeys.Estimator, study.EstimatorsOf(grid)),
        ];
        if (study.Search?.Over != GridKeys.P && grid.Numbers(GridKeys.P).Contains(0))
        {
            needed.Add(EmptyBaseGraph);
        }

        return needed;
    }

    private static string Without(GridKey key) => $"{key}={key.Default}";

    private static string OfRevision(int revision) => $"revision={Decimals.Text(revision)}";

    private static string? ToRun(Attachment? file) => file?.Kind switch
    {
        Attachment.Types.Kind.Python => Python,
        Attachment.Types.Kind.PythonProject => PythonProject,
        Attachment.Types.Kind.Csharp => CSharp,
        _ when file is { HasSets: true } => $"{GridKeys.Graph}={Algorithms.Graphs.RandomSets.Name}",
        _ => null,
    };

    private static IEnumerable<string> OfEveryKind(ModelKey key) =>
        key.Family.Kinds.SelectMany(kind => Of(key, kind.Name, kind.Parameters.Select(parameter => parameter.Name)));

    private static IEnumerable<string> Of(ModelKey key, IEnumerable<ModelSpec> models) =>
        models.Where(model => model.IsBuiltIn).SelectMany(model => Of(key, model.Kind, model.Parameters.Select(parameter => parameter.Name)));

    private static IEnumerable<string> Of(ModelKey key, string kind, IEnumerable<string> parameters) =>
        [$"{key}={kind}", .. parameters.Select(parameter => $"{key}={kind}:{parameter}")];
}
