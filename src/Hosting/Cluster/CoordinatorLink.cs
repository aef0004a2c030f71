using Akka.Actor;
using Google.Protobuf;
using Serilog;
using TopK.Hosting.Network;

namespace TopK.Hosting.Cluster;

/// <summary>
/// A worker's way to the coordinator. While one answers, everything goes to that node. Otherwise reports go to every
/// node that is known, and whichever hosts the working singleton answers.
/// </summary>
internal sealed class CoordinatorLink : ReceiveActor
{
    private const int LongestWaitMilliseconds = 2500;
    private const int ReportsPerRoster = 5;

    private readonly ClusterContacts contacts;
    private readonly Action renew;
    private IActorRef worker = ActorRefs.Nobody;
    private (string Node, ActorSelection Singleton)? active;
    private long answeredAt;
    private bool hasLostAConnection;

    /// <param name="renew">Asks for a new actor system. Akka answers a known address only on its first connection, or by dialling it.</param>
    public CoordinatorLink(ClusterContacts contacts, Action renew)
    {
        (this.contacts, this.renew) = (contacts, renew);
        Context.System.EventStream.Subscribe(Self, typeof(ConnectionEnded));
        Receive<ConnectionEnded>(ended =>
        {
            hasLostAConnection = true;
            if (Remoting.AddressOf(ended.Peer, contacts.Tls) == active?.Node)
            {
                renew();
            }
        });
        Receive<WorkerReport>(Send);
        Receive<BatchResult>(result => active?.Singleton.Tell(result));
        Receive<FileRequest>(request => active?.Singleton.Tell(request));
        Receive<KeptFitsRequest>(request => active?.Singleton.Tell(request));
        Receive<Roster>(contacts.Learn);
        Receive<Orders>(orders =>
        {
            // A suspended one may belong to a second cluster, so the search goes on.
            if (!orders.IsSuspended)
            {
                StayWith(Sender.Path.Address.ToString());
            }

            worker.Tell(orders);
        });
        Receive<IMessage>(message => worker.Tell(message));
    }

    private static ActorSelection SingletonAt(string node) => Context.ActorSelection($"{node}/user/{Remoting.SingletonManager}/{Remoting.Singleton}");

    private static ActorSelection ReceptionAt(string node) => Context.ActorSelection($"{node}/user/{Remoting.Reception}");

    private void Send(WorkerReport report)
    {
        worker = Sender;
        if (active is var (node, singleton) && Environment.TickCount64 - answeredAt < LongestWaitMilliseconds)
        {
            singleton.Tell(report);
            if (report.Sequence % ReportsPerRoster == 0)
            {
                ReceptionAt(node).Tell(report);
            }

            return;
        }

        if (hasLostAConnection)
        {
            renew();
        }

        foreach (var candidate in contacts.Addresses)
        {
            SingletonAt(candidate).Tell(report);
            ReceptionAt(candidate).Tell(report);
        }
    }

    private void StayWith(string node)
    {
        answeredAt = Environment.TickCount64;
        if (node != active?.Node)
        {
            active = (node, SingletonAt(node));
            Log.Information("Joined the cluster as a worker, through {Address:l}", node.Split('@')[^1]);
        }
    }
}
