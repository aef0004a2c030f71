using TopK.Algorithms.Models;

namespace TopK.Studies.Keys;

/// <summary>The parameters that a study's specs name.</summary>
public sealed class ModelParameters
{
    private readonly StudyData study;

    internal ModelParameters(StudyData study)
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
    public IEnumerable<string> InOrder(ModelKey key, IEnumerable<string> specs) => specs.GroupBy(Specs.KindOf).SelectMany(
        kind => All.Where(axis => axis.Owner == key).Aggregate(kind.OrderBy(_ => 0), (sorted, axis) => sorted.ThenBy(axis.NumberIn)));

    /// <summary>Only the code knows its defaults, and reports run none, so the definition keeps those that they need.</summary>
    internal static IEnumerable<NamedValues> DefaultsOf(IEnumerable<UserModel> models, StudyData study) =>
        from model in models
        let owner = GridKeys.Of(model.Role)
        from parameter in model.Parameters
        where !parameter.IsRequired && parameter.Default is not null && owner != GridKeys.Metric && NamedIn(study, owner).Contains(parameter.Key)
        select new NamedValues { Name = $"{owner}={model.Key}:{parameter.Key}", Values = { parameter.Default } };

    private static IEnumerable<string> SpecsOf(StudyData study, ModelKey owner) =>
        study.Grids.SelectMany(grid => owner == GridKeys.Estimator ? grid.EstimatorsIn(study) : grid.Values(owner)).Distinct();

    private static IEnumerable<string[]> Assignments(string spec) => Specs.Plain(spec).Split(':').Skip(1).Select(part => part.Split('=', 2));

    private static IEnumerable<string> NamedIn(StudyData study, ModelKey owner) =>
        SpecsOf(study, owner).SelectMany(Assignments).Select(pair => pair[0]).Distinct();

    private ParameterKey Create(string name, ModelKey owner, string parameter)
    {
        var values =
            from spec in SpecsOf(study, owner).DistinctBy(Specs.Plain)
            let value = Assignments(spec).FirstOrDefault(pair => pair[0] == parameter)?[^1] ?? DefaultOf(owner, spec, parameter)
            where value is not null
            select (Specs.Plain(spec), value);
        return new(name, owner, parameter, values.ToDictionary());
    }

    private string? DefaultOf(ModelKey owner, string spec, string name)
    {
        var kind = Specs.KindOf(spec);
        if (Specs.FileOf(spec) is not null)
        {
            return study.Defaults.FirstOrDefault(known => known.Name == $"{owner}={kind}:{name}")?.Values.FirstOrDefault();
        }

        return owner.Family.Kinds.FirstOrDefault(each => each.Name == kind)?.Parameters.FirstOrDefault(each => each.Name == name) switch
        {
            null => null,
            { Default: not Parameter.NoDefault } parameter => parameter.Format(parameter.Default),
            _ => SettingsConflict.Describe(study.FixedSettings).FirstOrDefault(setting => setting.Key == $"reweight.{name}").Value,
        };
    }
}
