using System.Globalization;

namespace TopK.Algorithms.Models;

/// <summary>A parameter of a built-in model.</summary>
/// <param name="Default">Part of every stored result's identity, so it can never change.</param>
internal sealed record Parameter(string Name, decimal Default, decimal Min, decimal Max, bool IsWhole = false, bool IsList = false)
{
    /// <summary>For one whose usual value depends on others. No study can give it, so a spec shows every value that one does.</summary>
    public const int NoDefault = 0;

    /// <summary>If it has any, a spec spells the value 1 as the first of them, and so on.</summary>
    public string[] Words { get; private init; } = [];

    public static Parameter OneOf<T>(string name) where T : struct, Enum =>
        new(name, NoDefault, 1, Enum.GetNames<T>().Length, IsWhole: true) { Words = [.. Enum.GetNames<T>().Select(word => word.ToLowerInvariant())] };

    public decimal Parse(string text) => Words.Length == 0 ? decimal.Parse(text, CultureInfo.InvariantCulture) : Array.IndexOf(Words, text) + 1;

    /// <summary>Its part of a spec, which is empty at the default, so that a model has one spelling.</summary>
    public string Assignment(decimal[] values) => values.SequenceEqual([Default]) ? "" : $":{Name}={string.Join('/', values.Select(Format))}";

    public string Format(decimal value) =>
        Words.Length > 0 ? Words[(int)value - 1] : value.ToString("0.############################", CultureInfo.InvariantCulture);
}

/// <summary>The values of a kind's parameters, with the defaults filled in.</summary>
internal sealed class Arguments(IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, decimal[]> given)
{
    public double Number(string name) => List(name)[0];

    public int Whole(string name) => (int)Number(name);

    public int? WholeIfGiven(string name) => given.ContainsKey(name) ? Whole(name) : null;

    public double? NumberIfGiven(string name) => given.ContainsKey(name) ? Number(name) : null;

    public T? WordIfGiven<T>(string name) where T : struct, Enum => WholeIfGiven(name) is { } place ? Enum.GetValues<T>()[place - 1] : null;

    public double[] List(string name) => given.TryGetValue(name, out var values)
        ? Array.ConvertAll(values, value => (double)value)
        : [(double)parameters.Single(parameter => parameter.Name == name).Default];
}

/// <summary>A named, parameterised model. Its spec, such as <c>hubs:count=20</c>, identifies it in stores and tables.</summary>
internal abstract record ModelKind(string Name, Parameter[] Parameters);

internal sealed record ModelKind<T>(string Name, Func<Arguments, T> Create, params Parameter[] Parameters) : ModelKind(Name, Parameters);
