using System.Text.Json.Nodes;
using TopK.Coordinator.Storage;
using TopK.Hosting.Clients;
using TopK.Hosting.Network;
using TopK.Hosting.Web;

namespace TopK.Tests.Hosting;

public class ApiErrorTests
{
    [Theory]
    [InlineData("GET", "api/status", 0, 500)]
    [InlineData("GET", "api/nothing", 0, 404)]
    [InlineData("GET", "api/delete?name=s", 0, 405)]
    [InlineData("POST", "api/studies", 3, 400)]
    [InlineData("POST", "api/studies", 3_000_000, 413)]
    public async Task Every_error_is_documented_and_is_JSON(string method, string route, int bodyLength, int status)
    {
        var address = HostPort.Parse("", Ports.Loopback());
        using var store = Store.At("never-opened.db");
        await using var server = await WebServer.StartAsync(address, () => null, new(new FaultyCoordinator(), store, new(address, null, isInsecure: false)));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Deadline });
        using var request = new HttpRequestMessage(new(method), $"{server.Url}/{route}") { Content = new StringContent(new('x', bodyLength)) };
        request.Headers.ExpectContinue = bodyLength > 0;

        using var response = await client.SendAsync(request, Cancellation);

        Assert.Equal(status, (int)response.StatusCode);
        Assert.NotEmpty((string)JsonNode.Parse(await response.Content.ReadAsStringAsync(Cancellation))["error"]);
        Assert.Matches($@"\| (\d+, )?{status}(, \d+)? \|", File.ReadAllText(RepositoryPath("docs/commands.md")));
    }

    private sealed class FaultyCoordinator : ICoordinatorClient
    {
        public Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation) => throw new InvalidOperationException("unforeseen");

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
