using System.Net.Sockets;
using System.Security.Authentication;

namespace TopK.Hosting.Network;

/// <summary>A connected socket, and the stream over it, which has TLS if the cluster does.</summary>
internal sealed record Wire(Socket Socket, Stream Stream) : IDisposable
{
    /// <summary>Whether a peer or the network may be the cause.</summary>
    public static bool IsFailure(Exception error) => error is SocketException or IOException or AuthenticationException or OperationCanceledException;

    public void Dispose()
    {
        Socket.Dispose();
        Stream.Dispose();
    }
}
