using System.Net;
using System.Net.Sockets;

namespace TopK.Tests.Support;

internal static class Ports
{
    // Below the ephemeral range, so that no outgoing connection takes a port between its choice and its use.
    private static int last = 20_000 + Environment.ProcessId % 100 * 100;

    public static int Next()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref last));
            if (Record.Exception(listener.Start) is null)
            {
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
        }
    }

    public static string Loopback() => $"127.0.0.1:{Next()}";
}
