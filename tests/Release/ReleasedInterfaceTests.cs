using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TopK.Tests.EndToEnd;

namespace TopK.Tests.Release;

/// <summary>Scripts rely on these. A later release may add to them, and may take nothing away.</summary>
public sealed partial class ReleasedInterfaceTests : ClusterTest
{
    private readonly string http = Ports.Loopback();

    [Fact]
    public void Every_released_flag_argument_and_variable_is_still_taken()
    {
        var offered = TopK.Cli.Program.Commands().Subcommands.SelectMany(Offered, (command, word) => $"{command.Name} {word}");

        Assert.Empty(Recorded.Lines("flags.txt").Except(offered));
    }

    [Fact]
    public async Task Every_released_route_metric_and_JSON_key_is_still_given()
    {
        var seed = Ports.Loopback();
        Coordinator(seed, http);
        Worker(seed);
        var games = Recorded.PathOf("games.csv");
        List<string> answers =
        [
            .. Keys("rank", (await Sandbox.Succeed("rank", games, "--top", "1", "--estimator", "weighted-mle", "--format", "json")).Out),
            .. Keys("reweight", (await Sandbox.Succeed("reweight", games, "--max-degree", "2", "--json")).Out),
            .. await ManifestKeys("lines"),
            .. await ManifestKeys("search"),
            .. Keys("status", (await Call("GET /api/status")).Body),
            .. Keys("error", (await Call("GET /api/status?name=absent")).Body),
            .. MetricName().Matches((await Call("GET /metrics")).Body).Select(match => $"metric {match.Groups[1]}"),
        ];
        foreach (var route in Recorded.Lines("routes.txt"))
        {
            answers.Add($"{route} {(await Call(route)).Kind}".Trim());
        }

        Assert.Empty(Recorded.Lines("answers.txt").Except(answers));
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

    private async Task<IEnumerable<string>> ManifestKeys(string study)
    {
        await Sandbox.Succeed("run", Recorded.PathOf($"studies/{study}.yaml"), "--server", http);
        return Keys("manifest", Sandbox.Read($"results/{study}/manifest.json"));
    }

    /// <returns>The status with the media type, and the body.</returns>
    private async Task<(string Kind, string Body)> Call(string line)
    {
        var (method, route) = (line.Split(' ')[0], line.Split(' ')[1]);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(new(method), $"http://{http}{route}");
        request.Content = route == "/api/studies" ? new StringContent(File.ReadAllText(Recorded.PathOf("studies/search.yaml"))) : null;
        using var response = await client.SendAsync(request, Cancellation);
        return ($"{(int)response.StatusCode} {response.Content.Headers.ContentType?.MediaType}", await response.Content.ReadAsStringAsync(Cancellation));
    }

    [GeneratedRegex(@"env: (\w+)")]
    private static partial Regex Variable();

    [GeneratedRegex(@"^# TYPE (topk_\w+)", RegexOptions.Multiline)]
    private static partial Regex MetricName();
}
