using Akka.Actor;
using TopK.Hosting.Cluster;

namespace TopK.Hosting;

/// <summary>Keeps a run's coordinator at the path where workers look for a cluster's singleton.</summary>
internal sealed class SingletonHost : ReceiveActor
{
    public SingletonHost(Props coordinator) => ReceiveAny(Context.ActorOf(coordinator, Remoting.Singleton).Forward);
}
