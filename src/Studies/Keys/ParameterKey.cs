namespace TopK.Studies.Keys;

/// <summary>A parameter of a study's models, as an axis. It is no part of a cell: its value is read from a model's spec.</summary>
public sealed class ParameterKey : GridKey
{
    private readonly string parameter;
    private readonly Dictionary<string, string> values;

    /// <param name="values">By plain spec, for those that have one.</param>
    internal ParameterKey(string name, ModelKey owner, string parameter, Dictionary<string, string> values) : base(name, owner.Stage)
    {
        (Owner, this.parameter, this.values) = (owner, parameter, values);
        IsNumeric = values.Values.All(Decimals.IsNumber);
    }

    public ModelKey Owner { get; }

    public override bool IsNumeric { get; }

    public override string AxisLabel => parameter;

    public int ValueCount => values.Values.Distinct().Count();

    internal override string Meaning => $"A parameter of the {Owner.Noun}.";

    /// <summary>The spec without the parameters that are axes of their own.</summary>
    public static string Rest(ModelKey owner, string spec, IEnumerable<ParameterKey> axes) =>
        axes.Where(axis => axis.Owner == owner).Aggregate(spec, (rest, axis) => string.Join(':', rest.Split(':').Where(part => !axis.IsSetBy(part))));

    /// <summary>Empty for a model without it.</summary>
    public string ValueIn(string spec) => values.GetValueOrDefault(spec, "");

    public decimal? NumberIn(string spec) => IsNumeric && ValueIn(spec) is { Length: > 0 } text ? Decimals.Parse(text) : null;

    public override string Describe(string text) => $"{parameter} = {text}";

    internal override int Compare(KeyValue a, KeyValue b) => a.Number.CompareTo(b.Number);

    private protected override KeyValue Parse(string text) => new(text, IsNumeric ? Decimals.Parse(text) : 0);

    private bool IsSetBy(string assignment) => assignment.StartsWith(parameter + "=", StringComparison.Ordinal);
}
