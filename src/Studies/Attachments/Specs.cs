namespace TopK.Studies.Attachments;

/// <summary>
/// A model from a file has a spec that ends in the file's id, as in <c>star:size=1@0123456789abcdef</c>. So results from before an edit
/// belong to other cells and series, and cannot mix with new ones. Tables and random streams use the spec without it.
/// </summary>
public static class Specs
{
    private const char Mark = '@';

    public static string Plain(string spec) => spec.IndexOf(Mark, StringComparison.Ordinal) is >= 0 and var at ? spec[..at] : spec;

    /// <summary>The model's name, without its parameters.</summary>
    public static string KindOf(string spec) => spec.AsSpan().IndexOfAny(':', Mark) is >= 0 and var end ? spec[..end] : spec;

    public static string? FileOf(string spec) => spec.LastIndexOf(Mark) is >= 0 and var at ? spec[(at + 1)..] : null;

    /// <summary>Of the key <c>graph</c>, whose values from a file are data, or with the mark doubled code.</summary>
    public static bool IsRealGraph(string spec) => spec.AsSpan().Count(Mark) == 1;

    public static IEnumerable<string> FilesOf(IEnumerable<string> specs) => specs.Select(FileOf).OfType<string>().Distinct();

    internal static string From(string plain, Attachment file) => plain + Mark + file.Id;

    internal static string From(string plain, Attachment code, ModelKey key) => From(key == GridKeys.Graph ? plain + Mark : plain, code);
}
