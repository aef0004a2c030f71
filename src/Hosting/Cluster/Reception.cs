using Akka.Actor;

namespace TopK.Hosting.Cluster;

/// <summary>Tells workers who the coordinators are, so that one seed is enough to find the active one.</summary>
internal sealed class Reception : ReceiveActor
{
    public Reception()
    {
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        Receive<WorkerReport>(_ =>
        {
            var coordinators = cluster.State.Members.Where(member => member.HasRole(NodeAddress.CoordinatorRole));
            Sender.Tell(new Roster { Coordinators = { coordinators.Select(member => $"{member.Address.Host}:{member.Address.Port}") } });
        });
    }
}
