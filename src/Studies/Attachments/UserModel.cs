using System.Text.Json;

namespace TopK.Studies.Attachments;

public enum ModelRole
{
    Estimator,
    Adversary,
    Scores,
    Graph,
    Link,
    Metric,
    Outcomes,
    Sampler,
}

public enum ParameterType
{
    /// <summary>A number or a word, since the code does not say.</summary>
    Any,
    Number,
    Whole,
    Switch,
    Word,
}

/// <param name="Name">As the code spells it.</param>
/// <param name="Default">As a spec would spell it. Null if a study cannot write it, or if there is none.</param>
public sealed record UserParameter(string Name, ParameterType Type, string? Default, bool IsRequired)
{
    public string Key { get; } = UserModel.KeyOf(Name);

    /// <summary>Whether the code expects 2.0 where a study writes 2.</summary>
    public bool IsReal { get; init; }
}

/// <summary>A model that a user's file defines.</summary>
/// <param name="Name">As the code spells it.</param>
/// <param name="Graph">Of an estimator: full, original or reweighted.</param>
public sealed record UserModel(ModelRole Role, string Name, int Line, IReadOnlyList<UserParameter> Parameters, string Graph = "full", bool IsLogScale = false)
{
    public string Key => KeyOf(Name);

    /// <summary>Of scores: whether each replicate draws its own.</summary>
    public bool IsRandom { get; init; }

    /// <summary>Of a metric in Python.</summary>
    public bool MeasuresStandIns { get; init; }

    /// <summary>Of a sampler in Python.</summary>
    public bool SeesTruth { get; init; }

    /// <summary>Whether a release of an older format could run it.</summary>
    public bool IsOfOlderKind => Role <= ModelRole.Scores && !IsRandom;

    /// <summary>In Python: the file of its project that defines it.</summary>
    public string? File { get; init; }

    /// <summary>win_rate, WinRate and win_Rate are all win-rate.</summary>
    internal static string KeyOf(string name) => name.Any(char.IsUpper)
        ? string.Join('-', JsonNamingPolicy.KebabCaseLower.ConvertName(name).Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries))
        : name.Replace('_', '-').Trim('-');
}

/// <param name="Outside">The hashes of the modules that it imports, which are neither installed nor in its project.</param>
public sealed record LoadedCode(IReadOnlyList<UserModel> Models, IReadOnlyDictionary<string, string> Outside);

/// <param name="Listed">The files that the study lists. All these paths are full.</param>
public sealed record ScriptPlace(string Path, string StudyFolder, IReadOnlyList<string> Listed);

/// <summary>Lets the reader open the files that a study names. Without it they are refused, as they must be on a coordinator.</summary>
/// <param name="Survey">Finds the files of a script's own modules, by their paths in its project.</param>
/// <param name="Inspect">Loads code within so many seconds, which runs it, and lists its models.</param>
/// <param name="Note">Tells the user how a file was read.</param>
public sealed record LocalFiles(
    Func<Attachment, ScriptPlace, Dictionary<string, string>> Survey, Func<Attachment, double, LoadedCode> Inspect, Action<string> Note);
