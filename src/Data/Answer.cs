namespace TopK.Data;

/// <summary>Flags that settle how a file is read.</summary>
public sealed record Answer(IReadOnlyList<(string Flag, string Value)> Flags)
{
    /// <summary>Stands for what the rows cannot prove, so that the flags do not run until the user has said it.</summary>
    internal const string Blank = "___";

    /// <summary>What goes in its blanks, if it has any.</summary>
    internal string? Blanks { get; private init; }

    internal static Answer Of(params (string Flag, string Value)[] flags) => new(flags);

    internal Answer And(Answer more) => new([.. Flags, .. more.Flags]) { Blanks = more.Blanks ?? Blanks };

    internal Answer AndBlanks(string meaning, params string[] flags) => new([.. Flags, .. flags.Select(flag => (flag, Blank))]) { Blanks = meaning };

    /// <summary>As the keys of a study's graph.</summary>
    public string AsKeys() => string.Join(", ", Flags.GroupBy(each => each.Flag, each => Words.ForYaml(each.Value))
        .Select(key => key.Count() == 1 ? $"{key.Key}: {key.First()}" : $"{key.Key}: [{string.Join(", ", key)}]"));

    /// <summary>As they are typed in a shell.</summary>
    public override string ToString() =>
        string.Join(' ', Flags.Select(each => $"--{each.Flag}{(each.Value.StartsWith('-') ? '=' : ' ')}{Words.ForShell(each.Value)}"));
}
