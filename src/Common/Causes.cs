using System.Net.Sockets;

namespace TopK.Common;

public static class Causes
{
    /// <summary>What lies at the bottom of a failure on the network. The system calls a failed lookup "Resource temporarily unavailable".</summary>
    public static string OfNetwork(Exception error) => error.GetBaseException() switch
    {
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData or SocketError.NoRecovery }
            => "its name does not resolve",
        var cause => cause.Message,
    };
}
