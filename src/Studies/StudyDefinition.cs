using TopK.Studies.Sampling;

namespace TopK.Studies;

/// <summary>What a study file says, with its defaults filled in and the files that it names. <see cref="Study"/> expands its grids.</summary>
public sealed record StudyDefinition
{
    public required string Name { get; init; }

    public required FixedSettings Settings { get; init; }

    public ImmutableArray<Grid> Grids { get; init; } = [];

    /// <summary>Those of every grid that names none of its own.</summary>
    public ImmutableArray<ModelSpec> Estimators { get; init; } = [];

    public Recording Recording { get; init; } = Recording.Usual;

    /// <summary>Null in a search.</summary>
    public TrialCounts? Trials { get; init; }

    public SearchSettings? Search { get; init; }

    /// <summary>The probabilities of exact recovery whose thresholds are read off a plain grid.</summary>
    public ImmutableArray<decimal> Targets { get; init; } = [];

    public ImmutableArray<Attachment> Files { get; init; } = [];

    /// <summary>The longest that one call of a user's model may take. Null without code.</summary>
    public decimal? CodeSeconds { get; init; }

    /// <summary>Of those parameters of users' models that the study varies. Only the code knows them, and reports run none.</summary>
    public ImmutableArray<ParameterDefault> Defaults { get; init; } = [];

    /// <summary>Its weight in the sharing of a busy cluster's time. No result depends on it.</summary>
    public decimal Priority { get; init; } = 1;

    /// <summary>Whether its cells have a k. Either all do, or none.</summary>
    public bool HasTop => Grids.All(grid => grid.Uses(GridKeys.K));

    public bool HasCode => Files.Any(AttachedFiles.IsCode);

    /// <summary>The models of its cells, its estimators and its metrics.</summary>
    public IEnumerable<ModelSpec> Models => Grids.SelectMany(grid => grid.Models.Concat(EstimatorsOf(grid))).Concat(Recording.Metrics);

    /// <summary>The ids of the files that those come from.</summary>
    public IEnumerable<string> UsedFiles => ModelSpec.FilesOf(Models);

    public static bool IsGoodName(string name) => name.Length is > 0 and <= Limits.NameLength && name[0] != '-' && Words.Printable(name) == name;

    public ImmutableArray<ModelSpec> EstimatorsOf(Grid grid) => grid.Estimators.IsEmpty ? Estimators : grid.Estimators;

    public Attachment? FileWith(string? id) => Files.FirstOrDefault(file => file.Id == id);

    public StudyDefinition UnderRevision(int revision) => this with { Settings = Settings with { Revision = revision } };

    /// <summary>By what the lists hold, and not by which lists they are.</summary>
    public bool Equals(StudyDefinition? other) => other is not null && this.ToData().Equals(other.ToData());

    public override int GetHashCode() => HashCode.Combine(Name, Settings);
}

/// <param name="Parameter">With its key and its model, as in <c>adversary=star:size</c>.</param>
public sealed record ParameterDefault(string Parameter, string Value);
