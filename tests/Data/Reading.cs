using System.Text;
using System.Text.RegularExpressions;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Data;
using TopK.Data.Comparisons;

namespace TopK.Tests.Data;

/// <summary>Reads files as the commands do, with flags as they are typed.</summary>
internal static partial class Reading
{
    public static ComparisonFile Comparisons(string text, string flags = "") => Comparisons(Encoding.UTF8.GetBytes(text), flags);

    public static ComparisonFile Comparisons(byte[] bytes, string flags = "") => ComparisonFile.Read("f", new MemoryStream(bytes), Options(flags));

    /// <summary>As a user would who is asked once, picks a line and fills in its blanks.</summary>
    public static ComparisonFile Answered(byte[] bytes, string answer, string flags = "")
    {
        var message = Assert.Throws<UnclearFileException>(() => Comparisons(bytes, flags)).Message;
        var patterns = Suggestions(message).Select(line => $"^{Regex.Escape(line).Replace("___", ".+", StringComparison.Ordinal)}$");
        Assert.True(patterns.Any(pattern => Regex.IsMatch(answer, pattern)), $"No line fits {answer} in: {message}");
        return Comparisons(bytes, $"{flags} {answer}");
    }

    public static ComparisonFile Answered(string text, string answer, string flags = "") => Answered(Encoding.UTF8.GetBytes(text), answer, flags);

    public static EdgeList Edges(string text, string flags = "") => Edges(Encoding.UTF8.GetBytes(text), flags);

    public static EdgeList Edges(byte[] bytes, string flags = "") => EdgeList.Read("f", new MemoryStream(bytes), Options(flags));

    public static Standings Rank(this ComparisonFile file, RankOptions options) =>
        new Ranker(new PairContest(new(file.Graph, file.Counts, file.Shares) { Venues = file.Venues }), file.Names, options).Rank(Compute.Serial);

    public static byte[] Case(string name) => File.ReadAllBytes(RepositoryPath($"tests/reference/cases/{name}"));

    /// <summary>The lines of a message that offer flags.</summary>
    public static List<string> Suggestions(string message) => [.. message.Split('\n').Where(line => line.StartsWith("  --", StringComparison.Ordinal)).Select(line => line.Split("  # ")[0].Trim())];

    public static string Tally(this ComparisonFile file) => string.Join("; ", file.Counts.Select((count, edge) => string.Create(
        CultureInfo.InvariantCulture,
        $"{file.Names[file.Graph.Edge(edge).A]}–{file.Names[file.Graph.Edge(edge).B]} {Math.Round(count * file.Shares[edge], 9)}:{Math.Round(count * (1 - file.Shares[edge]), 9)}")));

    /// <summary>Each ranking as "a>b>c,d ×2", with commas in the unranked rest.</summary>
    public static string Rankings(this ComparisonFile file)
    {
        var events = file.Events!;
        string Ranking(double count, int ranking)
        {
            var names = Array.ConvertAll(events.Items[events.Start[ranking]..events.Start[ranking + 1]], item => file.Names[item]);
            var rest = string.Join(',', names[events.Places[ranking]..].Order(StringComparer.Ordinal));
            return string.Create(CultureInfo.InvariantCulture, $"{string.Join('>', names[..events.Places[ranking]])}>{rest} ×{Math.Round(count, 4)}");
        }

        return string.Join("; ", events.Counts.Select(Ranking));
    }

    public static string Listed(this EdgeList list) => string.Join("; ", list.Sets!.EventNames.Select((name, set) => string.Create(
        CultureInfo.InvariantCulture,
        $"{name}: {string.Join(' ', list.Sets.Items[list.Sets.Start[set]..list.Sets.Start[set + 1]].Select(item => list.Names[item]))} ×{list.Counts[set]}")));

    public static string Pairs(this EdgeList list) =>
        string.Join(' ', Enumerable.Range(0, list.Graph.EdgeCount).Select(edge => $"{list.Names[list.Graph.Edge(edge).A]}–{list.Names[list.Graph.Edge(edge).B]}"));

    public static ReadOptions Options(string flags) => new(Flag().Matches(flags).Select(flag => (
        flag.Groups[1].Value, flag.Groups[2].Success ? flag.Groups[2].Value.Replace(@"'\''", "'", StringComparison.Ordinal) : flag.Groups[3].Value)));

    [GeneratedRegex(@"--([a-z-]+)[ =](?:'((?:'\\''|[^'])*)'|(\S+))")]
    private static partial Regex Flag();
}
