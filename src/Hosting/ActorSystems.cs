using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using TopK.Coordinator.Actors;
using TopK.Coordinator.Scheduling;
using TopK.Coordinator.Storage;
using TopK.WorkerNode;

namespace TopK.Hosting;

/// <summary>What a local run and the nodes of a cluster have in common.</summary>
public static class ActorSystems
{
    public const string SystemName = "topk";

    // The runtime and Akka need this much before the first trial.
    public const long BaseBytes = 150_000_000;

    private static readonly Config Common = ConfigurationFactory.ParseString("""
        akka {
          loggers = ["Akka.Logger.Serilog.SerilogLogger, Akka.Logger.Serilog"]
          logger-formatter = "Akka.Logger.Serilog.SerilogLogMessageFormatter, Akka.Logger.Serilog"
          logger-startup-timeout = 60s
          stdout-loglevel = OFF
          stdout-logger-class = "TopK.Hosting.SilentLogger, TopK.Hosting"
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          log-serializer-override-on-start = off
          # Signals are handled by the command, which first hands back its work.
          coordinated-shutdown.run-by-clr-shutdown-hook = off
        }
        """);

    public static SchedulerOptions Scheduling { get; } = new();

    /// <summary>The memory left for trials. In a container the runtime reports three quarters of the limit.</summary>
    public static long TrialMemory => Math.Max(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - BaseBytes, 10_000_000);

    public static ActorSystem Start(Config config, Setup? network = null, string name = SystemName)
    {
        // Actors and blocking database calls share the pool, which on one or two cores would start with too few threads for heartbeats.
        ThreadPool.SetMinThreads(Math.Max(16, Environment.ProcessorCount), Math.Max(16, Environment.ProcessorCount));
        var level = Serilog.Log.IsEnabled(Serilog.Events.LogEventLevel.Debug) ? "DEBUG" : "INFO";
        var bootstrap = BootstrapSetup.Create().WithConfig(
            config.WithFallback($"akka.loglevel = {level}").WithFallback(Common).WithFallback(ProtobufSerializer.Config));
        return ActorSystem.Create(name, network is null ? ActorSystemSetup.Create(bootstrap) : bootstrap.And(network));
    }

    public static CoordinatorSetup Coordinator(Store store, Action<TopKException?> onHealth) => new(store, Scheduling, onHealth);

    public static WorkerRuntime NewWorker(string name, int threads, long memoryBytes, FileCache files, string? awaitedTag = null) =>
        new(new(Guid.NewGuid().ToString("N"), name, threads, memoryBytes) { AwaitedTag = awaitedTag }, files);

    /// <summary>Lets finished batches reach the journal, and hands back the rest. Gives up quietly if the coordinator is away.</summary>
    public static async Task DrainAsync(IActorRef worker, TimeSpan patience) =>
        await ((Task)worker.Ask<LeaveRequest>(new LeaveRequest(), patience)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
