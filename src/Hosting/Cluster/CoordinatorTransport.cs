using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace TopK.Hosting.Cluster;

/// <summary>
/// Akka's TCP transport, except that it dials only coordinators. A worker is answered on the connection that it opened,
/// and once that is gone, its address means nothing here.
/// </summary>
internal sealed class CoordinatorTransport : Transport
{
    private const string TcpTransport = "Akka.Remote.Transport.DotNetty.TcpTransport, Akka.Remote";

    private readonly Transport tcp;

    public CoordinatorTransport(ActorSystem system, Config config)
    {
        tcp = (Transport)Activator.CreateInstance(Type.GetType(TcpTransport, throwOnError: true)!, system, config)!;
        (System, Config, SchemeIdentifier, MaximumPayloadBytes) = (system, config, tcp.SchemeIdentifier, tcp.MaximumPayloadBytes);
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => tcp.Listen();

    public override bool IsResponsibleFor(Address remote) => tcp.IsResponsibleFor(remote);

    public override Task<AssociationHandle> Associate(Address remoteAddress) => remoteAddress.System == ActorSystems.SystemName
        ? tcp.Associate(remoteAddress)
        : Task.FromException<AssociationHandle>(new InvalidAssociationException("The worker's connection has ended."));

    public override Task<bool> Shutdown() => tcp.Shutdown();
}
