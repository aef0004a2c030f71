namespace TopK.Algorithms.Models;

/// <summary>The kinds of model that can stand in one place of a trial.</summary>
internal abstract class ModelFamily
{
    public abstract IReadOnlyList<ModelKind> Kinds { get; }
}

internal sealed class ModelFamily<T>(params ModelKind<T>[] kinds) : ModelFamily where T : class
{
    public override IReadOnlyList<ModelKind> Kinds => kinds;

    /// <summary>Null for a model of a later release.</summary>
    public T? Find(string spec) => KindOf(spec) is null ? null : Create(spec);

    /// <summary>Builds the model that a spec names.</summary>
    public T Create(string spec)
    {
        var kind = KindOf(spec) ?? throw new UnknownModelException(spec);
        var given = Assignments(spec).ToDictionary(
            pair => pair[0],
            pair => Array.ConvertAll(pair[1].Split('/'), kind.Parameters.Single(parameter => parameter.Name == pair[0]).Parse));
        return kind.Create(new Arguments(kind.Parameters, given));
    }

    private static IEnumerable<string[]> Assignments(string spec) => spec.Split(':').Skip(1).Select(part => part.Split('='));

    /// <summary>A parameter from a later release makes a model unknown too: ignoring it would give another model's results.</summary>
    private ModelKind<T>? KindOf(string spec)
    {
        var name = spec.Split(':')[0];
        var kind = Array.Find(kinds, kind => kind.Name == name);
        var hasEveryParameter = kind is not null && Assignments(spec).All(pair => kind.Parameters.Any(parameter => parameter.Name == pair[0]));
        return hasEveryParameter ? kind : null;
    }
}

/// <summary>It describes this release and not the trial, so it is never stored as a result.</summary>
internal sealed class UnknownModelException(string spec) : Exception($"This release of topk has no model '{spec}'. Use a newer one.");
