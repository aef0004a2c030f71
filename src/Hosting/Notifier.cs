using System.Text;
using System.Text.Json.Nodes;
using Serilog;

namespace TopK.Hosting;

/// <summary>Posts notices to the address of <c>--notify</c>. Whoever knows a chat's address can write to it, so it is never shown.</summary>
public sealed class Notifier : IDisposable
{
    private readonly Uri address;
    private readonly HttpClient http;

    /// <param name="stallSeconds">How long a study with work may store nothing, before that is a notice.</param>
    public Notifier(string url, double stallSeconds)
    {
        address = Uri.TryCreate(Secrets.Register(url.Trim()), UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"
            ? uri
            : throw new BadInputException("--notify must be a URL that starts with http:// or https://.");
        StallSeconds = stallSeconds;
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !address.IsLoopback, ConnectTimeout = TimeSpan.FromSeconds(3) };
        http = new(handler) { Timeout = TimeSpan.FromSeconds(10) };
        if (address.UserInfo.Length > 0)
        {
            http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo))));
        }
    }

    public double StallSeconds { get; }

    /// <summary>Null if it arrived, or else why not.</summary>
    public async Task<string?> PostAsync(string study, Notice notice)
    {
        var json = new JsonObject { ["text"] = AsPlainText(Secrets.Hide(notice.Text)), ["study"] = study, ["state"] = notice.State, ["id"] = notice.Id };
        try
        {
            using var body = new StringContent(json.ToJsonString(), Encoding.UTF8, "application/json");
            using var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = body };
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            return response.IsSuccessStatusCode ? null : $"it answered HTTP {Decimals.Text((int)response.StatusCode)}";
        }
        catch (HttpRequestException error)
        {
            // Its message would name the host.
            return $"it cannot be reached ({error.HttpRequestError})";
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException)
        {
            return "it does not answer";
        }
    }

    public async Task<bool> PostOrLogAsync(string study, Notice notice)
    {
        var failure = await PostAsync(study, notice);
        if (failure is not null)
        {
            Log.Warning("A notice of {Study} did not reach the address of --notify: {Cause:l}", study, failure);
        }

        return failure is null;
    }

    public void Dispose() => http.Dispose();

    /// <summary>Chats read &lt;…&gt; as a link or a call to everyone, and a study's name or a cause is anyone's text.</summary>
    private static string AsPlainText(string text) => text.Replace('<', '‹').Replace('>', '›');
}
