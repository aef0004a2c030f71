using TopK.Algorithms.Ranking;
using TopK.Data;
using TopK.Data.Comparisons;
using TopK.Studies.Files;

namespace TopK.Tests.Data;

public class FuzzTests
{
    private const double MostCountRatio = 1e9;

    private static readonly string[] Flags =
    [
        "", "", "", "", "", "--header no", "--header yes", "--a 1 --b 2", "--winner 1 --loser 2", "--a 1 --b 2 --winner 3", "--a 2 --b 1 --outcome 3 --count 4",
        "--a 1 --b 2 --wins-a 3 --wins-b 4 --ties 5", "--matrix rows", "--blank draw", "--decimal comma", "--labels 1,2,X", "--rows games", "--hash name",
    ];

    private static readonly string[] Results =
        ["--place place --count n", "--place place --ignore n --repeated once", "--score place --ignore n", "--score place --better lower --count n"];

    private static readonly List<byte[]> Files = Samples("tests/reference/cases", "*"), Races = Samples("tests/fixtures/races", "*");

    [Fact]
    public Task A_file_of_comparisons_is_ranked_or_refused() => Fuzzer.Run(Files, 2000, (bytes, random) =>
        AssertRanked(Answering(flags => Reading.Comparisons(bytes, flags), random)));

    [Fact]
    public Task Races_and_orders_are_ranked_or_refused() => Fuzzer.Run(Races, 2000, (bytes, random) =>
        AssertRanked(Reading.Comparisons(bytes, FlagsOfRaces(bytes, random, Results[random.Next(Results.Length)]))));

    [Fact]
    public Task Races_and_orders_are_sets_or_refused() => Fuzzer.Run(Races, 1000, (bytes, random) =>
    {
        var list = Reading.Edges(bytes, FlagsOfRaces(bytes, random, ""));
        if (list.Sets is { } sets)
        {
            AssertLists(sets.Start, sets.Items, list.Counts, list.Names);
        }
    });

    /// <summary>Damage seldom changes every count of a file, so these are drawn: all within the stated ratio, at each size that a count can have.</summary>
    [Fact]
    public void Counts_within_the_stated_ratio_are_ranked_or_refused_at_any_size()
    {
        for (var exponent = -323; exponent <= 6; exponent++)
        {
            var random = new Random(exponent);
            string Wins() => random.Next(4) == 0 ? "0" : $"{random.Next(1, 10)}e{exponent + random.Next(8)}";
            var rows = from a in Enumerable.Range(0, 6) from b in Enumerable.Range(0, a) where b == a - 1 || random.Next(3) == 0 select $"p{a},p{b},{Wins()},{Wins()}\n";
            var text = $"a,b,wins_a,wins_b\n{string.Concat(rows)}";

            var failure = Record.Exception(() => AssertRanked(Reading.Comparisons(text)));

            Assert.True(failure is null || (failure is BadInputException && exponent < -100), $"{text}{failure}");
        }
    }

    [Fact]
    public Task An_edge_list_is_read_or_refused() => Fuzzer.Run(Files, 1000, (bytes, random) => Answering(flags => Reading.Edges(bytes, flags), random));

    [Fact]
    public Task A_study_is_read_or_refused() => Fuzzer.Run(Samples("tests/fixtures/release-1/studies", "*.yaml"), 2000, (bytes, _) =>
        StudyFile.Load("study.yaml", new MemoryStream(bytes)).Parse());

    private static string FlagsOfRaces(byte[] bytes, Random random, string result) =>
        bytes is [(byte)'#', ..] ? $"--unlisted {(random.Next(2) == 0 ? "absent" : "last")}" : $"--event race --item who {result}";

    /// <summary>Each list has two or more items, none twice, and a positive count. Each name is in some list.</summary>
    private static void AssertLists(int[] start, int[] items, double[] counts, IReadOnlyList<string> names)
    {
        Assert.Equal((0, items.Length, counts.Length + 1), (start[0], start[^1], start.Length));
        Assert.Equal(Enumerable.Range(0, names.Count), items.Distinct().Order());
        Assert.Distinct(names, StringComparer.Ordinal);
        foreach (var (list, count) in counts.Index())
        {
            var entrants = items[start[list]..start[list + 1]];
            Assert.True(count > 0 && entrants.Length >= 2);
            Assert.Distinct(entrants);
        }
    }

    private static void AssertRanked(ComparisonFile file)
    {
        if (file.Events is { } events)
        {
            AssertLists(events.Start, events.Items, events.Counts, file.Names);
            Assert.All(events.Places, (places, ranking) => Assert.InRange(places, 1, events.Start[ranking + 1] - events.Start[ranking] - 1));
            return;
        }

        AssertRanked(file, new(Lambda: 0.25));
        AssertRanked(file, new());
    }

    private static void AssertRanked(ComparisonFile file, RankOptions options)
    {
        try
        {
            Assert.All(file.Rank(options).Ranked, item => Assert.True(double.IsFinite(item.Score + item.Error), $"{item} under a ridge of {options.Lambda}"));
        }
        catch (NoCycleException) when (!options.RanksEveryItem)
        {
            // No two items have an MLE, and the command says so.
        }
        catch (ArithmeticException) when (file.Counts.Max() / file.Counts.Min() > MostCountRatio)
        {
            // The command explains a fit that does not converge beyond the manual's limit.
        }
    }

    private static List<byte[]> Samples(string folder, string pattern) =>
        [.. Directory.GetFiles(RepositoryPath(folder), pattern).Order(StringComparer.Ordinal).Select(File.ReadAllBytes)];

    /// <summary>Takes one of the offered answers to each question, which must then not come again.</summary>
    private static T Answering<T>(Func<string, T> read, Random random)
    {
        var (flags, asked) = (Flags[random.Next(Flags.Length)], new HashSet<string>());
        while (true)
        {
            try
            {
                return read(flags);
            }
            catch (UnclearFileException question) when (question.Answers.Where(answer => answer.Blanks is null).ToList() is [_, ..] answers)
            {
                Assert.True(asked.Add(question.Message), $"With {flags} it asks again: {question.Message}");
                flags += $" {answers[random.Next(answers.Count)]}";
            }
        }
    }
}
