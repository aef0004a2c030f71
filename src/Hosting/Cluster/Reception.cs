using Akka.Actor;

namespace TopK.Hosting.Cluster;

/// <summary>Tells workers who and where the coordinators are, so that one seed is enough to find the active one.</summary>
internal sealed class Reception : ReceiveActor
{
    public Reception()
    {
        var cluster = Akka.Cluster.Cluster.Get(Context.System);
        Receive<WorkerReport>(_ =>
        {
            var roster = new Roster();
            foreach (var member in cluster.Coordinators())
            {
                var name = member.Advertised().ToString();
                roster.Coordinators.Add(name);
                roster.Addresses.AddRange(member.Addresses().Select(address => new KnownAddress { Coordinator = name, Ip = address.ToString() }));
            }

            Sender.Tell(roster);
        });
    }
}
