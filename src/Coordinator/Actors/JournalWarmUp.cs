using Akka.Persistence;

namespace TopK.Coordinator.Actors;

/// <summary>Recovers nothing, and stops. The journal's plugins take a second or two to load, and the first write should not wait for that.</summary>
internal sealed class JournalWarmUp : ReceivePersistentActor
{
    public JournalWarmUp() => Recover<RecoveryCompleted>(_ => Context.Stop(Self));

    public override string PersistenceId => "warm-up";

    /// <summary>The store may be away or still empty. The coordinator reports that.</summary>
    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Context.Stop(Self);
}
