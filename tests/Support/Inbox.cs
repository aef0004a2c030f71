using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;

namespace TopK.Tests.Support;

/// <summary>An address on loopback that keeps the JSON that is posted to it.</summary>
internal sealed class Inbox : IDisposable
{
    public const string Secret = "hook-s3cr3t";

    private readonly HttpListener listener = new();
    private readonly ConcurrentQueue<JsonNode> accepted = new();
    private int refused;

    public Inbox()
    {
        Url = $"http://{Ports.Loopback()}/{Secret}/";
        listener.Prefixes.Add(Url);
        listener.Start();
        _ = ServeAsync();
    }

    public string Url { get; }

    public bool IsBroken { get; set; }

    public int Refused => Volatile.Read(ref refused);

    /// <summary>Each as "study state", in the order in which they came.</summary>
    public string[] Events => [.. accepted.Select(notice => $"{notice["study"]} {notice["state"]}")];

    public string LastText => (string)accepted.Last()["text"];

    public Task Gets(string happened) => Until(() => Events.Contains(happened), () => $"'{happened}' after: {string.Join(", ", Events)}");

    public void Dispose() => listener.Close();

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            var context = await listener.GetContextAsync();
            if (IsBroken)
            {
                context.Response.StatusCode = 503;
                Interlocked.Increment(ref refused);
            }
            else
            {
                accepted.Enqueue(await JsonNode.ParseAsync(context.Request.InputStream));
            }

            context.Response.Close();
        }
    }
}
