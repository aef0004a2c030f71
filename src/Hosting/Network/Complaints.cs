using System.Security.Authentication;
using Serilog;

namespace TopK.Hosting.Network;

/// <summary>Logs why a peer cannot be reached: each cause once, until that peer has answered again.</summary>
internal sealed class Complaints
{
    public const string Silent = "it does not answer";
    public const string ClosedAtOnce =
        "it closed the connection at once. It may be stopping, or be a tunnel to a node that is down, or not have this node's TLS authority";

    private readonly HashSet<(HostPort Peer, string Cause)> logged = [];

    public static string Describe(Exception failure) => failure switch
    {
        OperationCanceledException => Silent,
        IOException => ClosedAtOnce,
        AuthenticationException => failure.Message,
        _ => Causes.OfNetwork(failure),
    };

    public void Note(HostPort peer, string cause)
    {
        lock (logged)
        {
            if (logged.Add((peer, cause)))
            {
                Log.Warning("Cannot reach {Peer:l}: {Cause:l}", peer.ToString(), cause);
            }
        }
    }

    public void Forget(HostPort peer)
    {
        lock (logged)
        {
            logged.RemoveWhere(complaint => complaint.Peer == peer);
        }
    }
}
