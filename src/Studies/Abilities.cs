using TopK.Algorithms.Models;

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

    public static ImmutableArray<string> OfThisRelease =>
    [
        .. GridKeys.All.Append(GridKeys.Estimator).Append(GridKeys.Metric)
            .SelectMany(key => Of(key, (key as ModelKey)?.Family.Kinds.Select(WithEveryParameter) ?? [])),
        .. Enumerable.Range(StudyRevision.First + 1, StudyRevision.Latest - StudyRevision.First).Select(OfRevision),
        AutoOracle,
        EmptyBaseGraph,
        NamedValues,
    ];

    public static ImmutableArray<string> NeededBy(StudyData study) => [.. UsedBy(study).Distinct()];

    /// <summary>Read from the specs' text, so it works for models that this release has never heard of.</summary>
    internal static IEnumerable<string> UsedBy(StudyData study) =>
    [
        .. from grid in study.Grids from key in GridKeys.All.Where(grid.Uses) from ability in Of(key, key is ModelKey ? grid.Values(key) : []) select ability,
        .. study.Grids.SelectMany(grid => Of(GridKeys.Estimator, grid.EstimatorsIn(study))),
        .. Of(GridKeys.Metric, study.Metrics),
        .. study.Grids.Where(grid => study.Search?.Over != GridKeys.P.Name && grid.Values(GridKeys.P).Contains("0")).Select(_ => EmptyBaseGraph),
        .. $"oracle={study.FixedSettings?.Oracle}" == AutoOracle ? [AutoOracle] : Array.Empty<string>(),
        .. study.FixedSettings?.Revision() is > StudyRevision.First and var revision ? [OfRevision(revision)] : Array.Empty<string>(),
        .. study.UsedFiles().Select(study.FileWith).Select(ToRun).OfType<string>(),
    ];

    private static string OfRevision(int revision) => $"revision={Decimals.Text(revision)}";

    private static string? ToRun(Attachment? file) => file?.Kind switch
    {
        Attachment.Types.Kind.Python => Python,
        Attachment.Types.Kind.PythonProject => PythonProject,
        Attachment.Types.Kind.Csharp => CSharp,
        _ => null,
    };

    private static string WithEveryParameter(ModelKind kind) => string.Join(':', [kind.Name, .. kind.Parameters.Select(parameter => parameter.Name)]);

    internal static IEnumerable<string> Of(GridKey key, IEnumerable<string> specs)
    {
        foreach (var parts in specs.Where(spec => Specs.FileOf(spec) is null).Select(spec => spec.Split(':')))
        {
            yield return $"{key}={parts[0]}";
            foreach (var assignment in parts.Skip(1))
            {
                yield return $"{key}={parts[0]}:{assignment.Split('=')[0]}";
            }
        }

        if (key.IsLaterAddition)
        {
            yield return key.Name;
        }
    }
}
