namespace TopK.Hosting.Network;

/// <summary>Published on the event stream when a connection that this node dialled, and that was answered, is over.</summary>
internal sealed record ConnectionEnded(HostPort Peer);
