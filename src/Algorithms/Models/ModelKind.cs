using System.Globalization;

namespace TopK.Algorithms.Models;

/// <summary>A numeric parameter of an adversary, a score profile or an estimator.</summary>
/// <param name="Default">Part of every stored result's identity, so it can never change.</param>
internal sealed record Parameter(string Name, decimal Default, decimal Min, decimal Max, bool IsWhole = false, bool IsList = false)
{
    /// <summary>For a count whose usual value depends on others. No study can give it, so a spec shows every value that one does.</summary>
    public const int NoDefault = 0;

    /// <summary>Its part of a spec, which is empty at the default, so that a model has one spelling.</summary>
    public string Assignment(decimal[] values) => values.SequenceEqual([Default]) ? "" : $":{Name}={string.Join('/', values.Select(Format))}";

    private static string Format(decimal value) => value.ToString("0.############################", CultureInfo.InvariantCulture);
}

/// <summary>The values of a kind's parameters, with the defaults filled in.</summary>
internal sealed class Arguments(IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, decimal[]> given)
{
    public double Number(string name) => List(name)[0];

    public int Whole(string name) => (int)Number(name);

    public int? WholeIfGiven(string name) => given.ContainsKey(name) ? Whole(name) : null;

    public double[] List(string name) => given.TryGetValue(name, out var values)
        ? Array.ConvertAll(values, value => (double)value)
        : [(double)parameters.Single(parameter => parameter.Name == name).Default];
}

/// <summary>A named, parameterised model. Its spec, such as <c>hubs:count=20</c>, identifies it in stores and tables.</summary>
internal abstract record ModelKind(string Name, Parameter[] Parameters);

internal sealed record ModelKind<T>(string Name, Func<Arguments, T> Create, params Parameter[] Parameters) : ModelKind(Name, Parameters);
