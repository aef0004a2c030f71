using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TopK.Reports;

namespace TopK.Tests.Release;

/// <summary>Scripts rely on these. A later release may add to them, and may take nothing away.</summary>
public sealed partial class ReleasedInterfaceTests : ClusterTest
{
    private readonly string http = Ports.Loopback();

    public static TheoryData<int> Releases => [.. Recorded.Releases];

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_released_flag_argument_and_variable_is_still_taken(int release)
    {
        var offered = TopK.Cli.Program.Commands().Subcommands.SelectMany(Offered, (command, word) => $"{command.Name} {word}");

        Assert.Empty(new Recorded(release).Lines("flags.txt").Except(offered));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_released_route_metric_JSON_key_and_ranking_is_still_given(int release)
    {
        RequireTime();
        var (recorded, seed) = (new Recorded(release), Ports.Loopback());
        recorded.CopyTo(Sandbox);
        Coordinator(seed, http);
        Worker(seed);
        await Sandbox.Succeed("run", "studies/search.yaml", "--server", http);
        var games = recorded.PathOf("games.csv");
        List<string> answers =
        [
            .. Keys("rank", (await Sandbox.Succeed("rank", games, "--top", "1", "--estimator", "weighted-mle", "--format", "json")).Out),
            .. Keys("reweight", (await Sandbox.Succeed("reweight", games, "--max-degree", "2", "--json")).Out),
            .. recorded.Studies.SelectMany(ManifestKeys),
            .. Keys("plot", (await Call("GET /api/plot?name=search")).Body),
            .. Keys("status", (await Call("GET /api/status")).Body),
            .. Keys("error", (await Call("GET /api/status?name=absent")).Body),
            .. MetricName().Matches((await Call("GET /metrics")).Body).Select(match => $"metric {match.Groups[1]}"),
        ];
        foreach (var command in recorded.Lines("commands.txt"))
        {
            answers.AddRange(await AnswersOf(command, recorded.Revision));
        }

        foreach (var route in recorded.Lines("routes.txt"))
        {
            answers.Add($"{route} {(await Call(route)).Kind}".Trim());
        }

        Assert.Empty(recorded.Lines("answers.txt").Except(answers));
    }

    private static IEnumerable<string> Offered(Command command) =>
    [
        .. command.Arguments.Select(argument => $"<{argument.Name}>"),
        .. command.Options.Select(option => option.Name),
        .. command.Options.Select(option => Variable().Match(option.Description).Groups[1].Value),
    ];

    private static IEnumerable<string> Keys(string path, string json) => Keys(path, JsonNode.Parse(json));

    private static IEnumerable<string> Keys(string path, JsonNode? value) => value switch
    {
        null => [path],
        JsonObject map => map.SelectMany(entry => Keys($"{path}.{entry.Key}", entry.Value)),
        JsonArray list => list.SelectMany(item => Keys($"{path}[]", item)),
        _ when value.GetValueKind() is JsonValueKind.True or JsonValueKind.False => [$"{path} Boolean"],
        _ => [$"{path} {value.GetValueKind()}"],
    };

    private IEnumerable<string> ManifestKeys(string study)
    {
        using var manifest = new MemoryStream();
        Manifest.Write(manifest, InlineStudy.OfFile(Sandbox.PathOf($"studies/{study}.yaml")).Summary, ["summary.csv"]);
        return Keys("manifest", JsonNode.Parse(manifest.ToArray()));
    }

    /// <summary>The keys of a command's JSON, or else the hash of what it writes.</summary>
    private async Task<IEnumerable<string>> AnswersOf(string command, string revision)
    {
        var words = command.Split(' ');
        var printed = (await Sandbox.Succeed([.. words, "--revision", revision])).Out;
        var written = words.Contains("OUT") ? Sandbox.Read("OUT") : printed;
        return words.Contains("json") ? Keys(words[0], printed) : [$"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(written)))} {command}"];
    }

    /// <returns>The status with the media type, and the body.</returns>
    private async Task<(string Kind, string Body)> Call(string line)
    {
        var (method, route) = (line.Split(' ')[0], line.Split(' ')[1]);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(new(method), $"http://{http}{route}");
        request.Content = route.StartsWith("/api/studies", StringComparison.Ordinal) ? new StringContent(Sandbox.Read("studies/search.yaml")) : null;
        using var response = await client.SendAsync(request, Cancellation);
        return ($"{(int)response.StatusCode} {response.Content.Headers.ContentType?.MediaType}", await response.Content.ReadAsStringAsync(Cancellation));
    }

    [GeneratedRegex(@"env: (\w+)")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^# TYPE (topk_\w+)", RegexOptions.Multiline)]
    private static partial Regex MetricName();
}
