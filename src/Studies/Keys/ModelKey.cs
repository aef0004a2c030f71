using TopK.Algorithms.Models;

namespace TopK.Studies.Keys;

/// <summary>A key whose values are models of one family, written as specs such as <c>hubs:count=20</c>.</summary>
public sealed class ModelKey : GridKey
{
    private readonly Func<string, string> describe;

    /// <param name="noun">What messages call one of its values.</param>
    internal ModelKey(string name, TrialStage stage, ModelFamily family, string noun, Func<string, string> describe) : base(name, stage) =>
        (Family, Noun, this.describe) = (family, noun, describe);

    internal ModelFamily Family { get; }

    internal string Noun { get; }

    internal override string Meaning => $"The {Noun}, or a list of them; by default {Default}.";

    public override string Describe(string text) => describe(text);

    internal override int Compare(KeyValue a, KeyValue b) => string.CompareOrdinal(a.Text, b.Text);

    private protected override KeyValue Parse(string text) => new(Specs.Plain(text)) { Identity = text };
}
