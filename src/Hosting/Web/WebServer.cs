using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using TopK.Hosting.Network;

namespace TopK.Hosting.Web;

/// <summary>Kestrel with the two probes that every node has. It reads no ASP.NET settings from files or the environment.</summary>
public sealed class WebServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private WebServer(WebApplication app) => this.app = app;

    public string Url => app.Urls.First();

    internal int Port => new Uri(Url).Port;

    /// <param name="unreadiness">Why the node cannot serve now, or null.</param>
    public static Task<WebServer> StartAsync(HostPort endpoint, Func<string?> unreadiness, StudyApi? api = null) =>
        StartAsync(endpoint, unreadiness, api, node: null);

    public ValueTask DisposeAsync() => app.DisposeAsync();

    /// <param name="node">Its mutual TLS then guards this port too.</param>
    internal static async Task<WebServer> StartAsync(HostPort endpoint, Func<string?> unreadiness, StudyApi? api, NetworkSetup? node)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.AddSerilog();
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CommandLifetime>();
        if (api is not null)
        {
            Metrics.AddTo(builder.Services);
        }

        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = 2 * Limits.FileCharacters + 2;
            kestrel.Limits.MaxConcurrentConnections = 1000;
            kestrel.Listen(endpoint.BindAddress(), port => RequireTls(port, node));
        });

        try
        {
            var app = builder.Build();
            app.Use(ErrorReplies.AroundAsync);

            // Liveness asks nothing of the database or the cluster: a restart would cure neither.
            app.MapGet("/healthz", context => context.Response.WriteAsync("alive\n"));
            app.MapGet("/readyz", context =>
            {
                var reason = unreadiness();
                context.Response.StatusCode = reason is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
                return context.Response.WriteAsync($"{reason ?? "ready"}\n");
            });
            api?.Map(app);
            await app.StartAsync();
            return new(app);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new TopKException($"Cannot serve HTTP on {endpoint}: {Causes.OfNetwork(error)}", error);
        }
    }

    private static void RequireTls(ListenOptions port, NetworkSetup? node)
    {
        if (node?.Tls is not { } tls)
        {
            return;
        }

        port.Protocols = HttpProtocols.Http1;
        port.UseHttps(new TlsHandshakeCallbackOptions
        {
            OnConnection = handshake => new(tls.ServerOptions(
                node.Advertised with { Port = ((IPEndPoint)handshake.Connection.LocalEndPoint!).Port },
                HostPort.Of((IPEndPoint)handshake.Connection.RemoteEndPoint!))),
        });
    }

    /// <summary>Leaves signals to the command, which stops the server last.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
