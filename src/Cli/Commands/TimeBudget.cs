using System.Runtime.InteropServices;

namespace TopK.Cli.Commands;

/// <summary>The end of a command's time: its <c>--time-limit</c>, or a batch queue's warning that the job's is near.</summary>
internal sealed class TimeBudget : IDisposable
{
    // SIGUSR1, SIGUSR2 and SIGXCPU. On macOS the runtime uses the first for itself.
    private static readonly int[] Warnings = OperatingSystem.IsLinux() ? [10, 12, 24] : [];

    private readonly CancellationTokenSource source;
    private readonly PosixSignalRegistration[] registrations;

    public TimeBudget(TimeSpan? limit)
    {
        source = new(limit ?? Timeout.InfiniteTimeSpan);
        registrations = Array.ConvertAll(Warnings, number => PosixSignalRegistration.Create((PosixSignal)number, signal =>
        {
            signal.Cancel = true;
            _ = source.CancelAsync();
        }));
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }
}
