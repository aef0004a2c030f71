using TopK.Algorithms.Models;

namespace TopK.Studies.Keys;

/// <summary>The parameters that a study's specs name.</summary>
public sealed class ModelParameters
{
    private readonly StudyDefinition study;

    internal ModelParameters(StudyDefinition study)
    {
        this.study = study;
        var named = Owners.SelectMany(owner => NamedIn(study, owner), (owner, name) => (Owner: owner, Name: name)).ToList();
        bool IsAmbiguous(string name) => named.Count(each => each.Name == name) > 1
            || GridKeys.All.Append(GridKeys.Estimator).Any(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        All = [.. named.Select(each => Create(IsAmbiguous(each.Name) ? $"{each.Owner}.{each.Name}" : each.Name, each.Owner, each.Name))];
    }

    public ImmutableArray<ParameterKey> All { get; }

    private static IEnumerable<ModelKey> Owners => GridKeys.All.OfType<ModelKey>().Append(GridKeys.Estimator);

    /// <summary>Kinds stay in the order given, and each one's models go by their numbers. As text, κ = 100 would come before κ = 30.</summary>
    public IEnumerable<string> InOrder(ModelKey key, IEnumerable<string> specs) => specs.GroupBy(ModelSpec.KindOf).SelectMany(
        kind => All.Where(axis => axis.Owner == key).Aggregate(kind.OrderBy(_ => 0), (sorted, axis) => sorted.ThenBy(axis.NumberIn)));

    /// <summary>Only the code knows its defaults, and reports run none, so the definition keeps those that they need.</summary>
    internal static IEnumerable<ParameterDefault> DefaultsOf(IEnumerable<UserModel> models, StudyDefinition study) =>
        from model in models
        let owner = GridKeys.Of(model.Role)
        from parameter in model.Parameters
        where !parameter.IsRequired && parameter.Default is not null && owner != GridKeys.Metric && NamedIn(study, owner).Contains(parameter.Key)
        select new ParameterDefault($"{owner}={model.Key}:{parameter.Key}", parameter.Default!);

    private static IEnumerable<ModelSpec> SpecsOf(StudyDefinition study, ModelKey owner) =>
        study.Grids.SelectMany(grid => owner == GridKeys.Estimator ? study.EstimatorsOf(grid) : grid.ModelsOf(owner)).Distinct();

    private static IEnumerable<string> NamedIn(StudyDefinition study, ModelKey owner) =>
        SpecsOf(study, owner).SelectMany(spec => spec.Parameters).Select(parameter => parameter.Name).Distinct();

    private ParameterKey Create(string name, ModelKey owner, string parameter)
    {
        var values =
            from spec in SpecsOf(study, owner).DistinctBy(spec => spec.Text)
            let value = spec.Parameters.FirstOrDefault(given => given.Name == parameter).Value ?? DefaultOf(owner, spec, parameter)
            where value is not null
            select (spec.Text, value);
        return new(name, owner, parameter, values.ToDictionary());
    }

    private string? DefaultOf(ModelKey owner, ModelSpec spec, string name)
    {
        if (!spec.IsBuiltIn)
        {
            return study.Defaults.FirstOrDefault(known => known.Parameter == $"{owner}={spec.Kind}:{name}")?.Value;
        }

        return owner.Family.Kinds.FirstOrDefault(each => each.Name == spec.Kind)?.Parameters.FirstOrDefault(each => each.Name == name) switch
        {
            null => null,
            { Default: not Parameter.NoDefault } parameter => parameter.Format(parameter.Default),
            _ => study.Settings.Describe().FirstOrDefault(setting => setting.Key == $"reweight.{name}").Value,
        };
    }
}
