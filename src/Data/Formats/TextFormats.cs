using System.Text.RegularExpressions;

namespace TopK.Data.Formats;

/// <summary>Tells kinds of text by how they start.</summary>
internal static partial class TextFormats
{
    /// <summary>The text from its first line that is neither empty nor a comment.</summary>
    public static ReadOnlySpan<char> StartOf(ReadOnlySpan<char> text)
    {
        for (text = text.TrimStart(); text is ['#' or '%', ..] or [';', ' ', ..] or ['/', '/', ..]; text = text.TrimStart())
        {
            text = text.IndexOfAny('\r', '\n') is >= 0 and var end ? text[end..] : default;
        }

        return text;
    }

    public static bool IsJson(ReadOnlySpan<char> start) => Json().IsMatch(start);

    /// <summary>Null for a text that may be a table.</summary>
    public static string? WhyUnreadable(ReadOnlySpan<char> text, ReadOnlySpan<char> start)
    {
        if (text.Contains("# NUMBER ALTERNATIVES", StringComparison.Ordinal) && WholeRanking().IsMatch(start))
        {
            return "This file seems to be PrefLib's, but its header is damaged. Each line of that starts with #, and one is '# NUMBER ALTERNATIVES: n'.";
        }

        if (IsFormerPrefLib(text))
        {
            return "This file is in PrefLib's former format, which is not read. Fetch it again from PrefLib, whose files now start with a header of # lines.";
        }

        if (start.StartsWith("version https://git-lfs"))
        {
            return "This is a Git LFS pointer, and not the data. Fetch those with `git lfs pull`.";
        }

        if (GraphLanguage().Match(start[..Math.Min(start.Length, 500)].ToString()) is { Success: true } graph)
        {
            var name = graph.Groups.Values.Skip(1).First(language => language.Success).Name;
            return $"This is a graph in the format {name}, which is not read. Write it as a list of edges, one pair to a line.";
        }

        if (JsonAfterTitle().IsMatch(start[..Math.Min(start.Length, 5000)]))
        {
            return "This file seems to be JSON, but its first line is not. Remove that line, or start it with #.";
        }

        return Markup().IsMatch(start) ? "This is a web page or XML, which is not read. If it was downloaded, fetch the raw file." : null;
    }

    /// <summary>It starts with the number of alternatives, a numbered line for each, and a line of three totals.</summary>
    private static bool IsFormerPrefLib(ReadOnlySpan<char> text)
    {
        var lines = text.EnumerateLines();
        if (!lines.MoveNext() || !int.TryParse(lines.Current, CultureInfo.InvariantCulture, out var alternatives) || alternatives < 2)
        {
            return false;
        }

        for (var number = 1; number <= alternatives; number++)
        {
            if (!lines.MoveNext() || !lines.Current.StartsWith($"{number},"))
            {
                return false;
            }
        }

        return lines.MoveNext() && TotalsOfVotes().IsMatch(lines.Current);
    }

    [GeneratedRegex(@"\A([0-9]+),\1,[0-9]+\s*\z")]
    private static partial Regex TotalsOfVotes();

    [GeneratedRegex("""\A(\[\s*)?\{\s*["'}]|\A\[\s*[\[\]{]""")]
    private static partial Regex Json();

    [GeneratedRegex("""\A[^\r\n"]+[\r\n]+\[?\s*\{\s*"[^"\r\n]+"\s*:""")]
    private static partial Regex JsonAfterTitle();

    [GeneratedRegex(
        """\A((?<GML>((Creator|Version) .*\s+)*graph\s*\[\s)|(?<DOT>(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{)|(?<Pajek>\*(?i:vertices|network)\s))""",
        RegexOptions.ExplicitCapture)]
    private static partial Regex GraphLanguage();

    [GeneratedRegex(@"\A\d+: ?[\d{]")]
    private static partial Regex WholeRanking();

    [GeneratedRegex(@"\A<(!doctype|html|\?xml)", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();
}
