using System.Globalization;

namespace TopK.Algorithms.Models;

/// <summary>A numeric parameter of an adversary, a score profile or an estimator.</summary>
/// <param name="Default">Part of every stored result's identity, so it can never change.</param>
internal sealed record Parameter(string Name, decimal Default, decimal Min, decimal Max, bool IsWhole = false, bool IsList = false);

/// <summary>The values of a kind's parameters, with the defaults filled in.</summary>
internal sealed class Arguments(IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, decimal[]> given)
{
    public double Number(string name) => List(name)[0];

    public int Whole(string name) => (int)Number(name);

    public double[] List(string name) => given.TryGetValue(name, out var values)
        ? Array.ConvertAll(values, value => (double)value)
        : [(double)parameters.Single(parameter => parameter.Name == name).Default];
}

/// <summary>A named, parameterised model. Its spec, such as <c>hubs:count=20</c>, identifies it in stores and tables.</summary>
internal sealed record ModelKind<T>(string Name, Func<Arguments, T> Create, params Parameter[] Parameters)
{
    /// <summary>The one spelling of these values: parameters in declared order, and those at their default left out.</summary>
    public string Spec(IReadOnlyDictionary<string, decimal[]> given) => Name + string.Concat(Parameters
        .Where(parameter => given.TryGetValue(parameter.Name, out var values) && !values.SequenceEqual([parameter.Default]))
        .Select(parameter => $":{parameter.Name}={string.Join('/', given[parameter.Name].Select(Format))}"));

    private static string Format(decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);
}

internal sealed class ModelFamily<T>(params ModelKind<T>[] kinds)
{
    public IReadOnlyList<ModelKind<T>> Kinds => kinds;

    /// <summary>Builds the model that a spec from <see cref="ModelKind{T}.Spec"/> names.</summary>
    public T Create(string spec)
    {
        var parts = spec.Split(':');
        var kind = Array.Find(kinds, kind => kind.Name == parts[0]) ?? throw new NotSupportedException($"This release has no model named '{parts[0]}'.");
        var given = parts.Skip(1).Select(part => part.Split('=')).ToDictionary(
            pair => pair[0],
            pair => Array.ConvertAll(pair[1].Split('/'), text => decimal.Parse(text, CultureInfo.InvariantCulture)));
        return kind.Create(new Arguments(kind.Parameters, given));
    }
}
