using System.Runtime.InteropServices;

namespace TopK.Cli.Terminal;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation. A later one ends the process at once, which loses nothing stored.</summary>
internal sealed class Interrupt : IDisposable
{
    // `dotnet run` and shells can pass on a signal that the process has just had.
    private const int EchoMilliseconds = 1000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interrupt() =>
        registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref firstAt, Environment.TickCount64, 0);
        signal.Cancel = Environment.TickCount64 - firstAt < EchoMilliseconds;
        _ = source.CancelAsync();
    }
}
