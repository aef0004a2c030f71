using System.Globalization;

namespace TopK.Algorithms.Models;

/// <summary>The kinds of model that can stand in one place of a trial.</summary>
internal abstract class ModelFamily
{
    public abstract IReadOnlyList<ModelKind> Kinds { get; }
}

internal sealed class ModelFamily<T>(params ModelKind<T>[] kinds) : ModelFamily
{
    public override IReadOnlyList<ModelKind> Kinds => kinds;

    /// <summary>Builds the model that a spec from <see cref="ModelKind.Spec"/> names.</summary>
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
