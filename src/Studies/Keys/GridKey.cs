using System.Collections.Concurrent;

namespace TopK.Studies.Keys;

/// <summary>The first step of a trial that reads a key. Cells that agree on the keys of the first two share their graphs.</summary>
public enum TrialStage
{
    Graph,
    Adversary,
    Outcomes,
}

/// <summary>Something that a grid can vary. <see cref="GridKeys"/> declares each one.</summary>
public abstract class GridKey
{
    private const int MostSharedValues = 50_000;

    // A large study has few values and many cells, so its cells share them.
    private readonly ConcurrentDictionary<string, KeyValue> shared = [];
    private int sharedCount;

    private protected GridKey(string name, TrialStage stage) => (Name, Stage) = (name, stage);

    /// <summary>In study files and tables.</summary>
    public string Name { get; }

    public TrialStage Stage { get; }

    /// <summary>Whether its values lie along a line.</summary>
    public virtual bool IsNumeric => false;

    public virtual string AxisLabel => Name;

    /// <summary>As an editor explains it.</summary>
    internal abstract string Meaning { get; }

    /// <summary>Null if every grid must give the key. It is part of stored results' identity, so it can never change.</summary>
    public string? Default { get; internal init; }

    /// <summary>Whether it leaves no trace at its default: not in a grid, a table or a random stream. Every new key must be so.</summary>
    public bool IsLaterAddition { get; internal init; }

    /// <summary>Whether a grid may do without it. Its default then stands for no value, and leaves no trace either.</summary>
    public bool IsOptional { get; internal init; }

    /// <summary>Its place in a cell.</summary>
    internal int Index { get; set; } = -1;

    public KeyValue Value(ReadOnlySpan<char> text) =>
        shared.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known) ? known : Value(text.ToString());

    public KeyValue Value(string text)
    {
        if (shared.TryGetValue(text, out var known))
        {
            return known;
        }

        if (Interlocked.Increment(ref sharedCount) % MostSharedValues == 0)
        {
            shared.Clear();
        }

        return shared[text] = Parse(text);
    }

    /// <summary>Whether a cell or a grid that has this value is written as if the key did not exist.</summary>
    public bool Omits(string text) => (IsLaterAddition || IsOptional) && text == Default;

    /// <summary>A value as a figure's label says it.</summary>
    public abstract string Describe(string text);

    public override string ToString() => Name;

    internal abstract int Compare(KeyValue a, KeyValue b);

    private protected abstract KeyValue Parse(string text);
}
