using System.Collections.Concurrent;
using System.Diagnostics;

namespace TopK.WorkerNode.Code;

/// <summary>Lets a worker add to a study's results only if it can repeat stored ones: before its first batch, and then now and again.</summary>
internal sealed class RecheckGate(FileCache files)
{
    // So that the checks take 1 % of the time.
    private const double WorkPerCheck = 100;

    private const double SecondsAfterFirstResults = 45;

    private readonly ConcurrentDictionary<string, Schedule> schedules = [];

    /// <summary>Other batches of the same code wait meanwhile.</summary>
    /// <exception cref="UnusableFileException">It cannot.</exception>
    public void Pass(Batch batch, CancellationToken cancellation)
    {
        if (batch.Files.Count == 0 || batch.HasKeptEstimates)
        {
            return;
        }

        var schedule = schedules.GetOrAdd($"{batch.Study}\n{string.Join(' ', batch.Files.Order())}", _ => new());
        lock (schedule)
        {
            if (schedule.IsDue && batch.Witnesses.Count == 0)
            {
                // The first results will be this worker's own.
                schedule.Wait(SecondsAfterFirstResults);
            }
            else if (schedule.IsDue)
            {
                var clock = Stopwatch.StartNew();
                if (new Recheck(batch, files, cancellation).Run(batch.Witnesses, Recheck.LeastSeconds) is { } doubt)
                {
                    throw new UnusableFileException(doubt.Files[0], doubt.Cause);
                }

                schedule.Wait(WorkPerCheck * clock.Elapsed.TotalSeconds);
            }
        }
    }

    private sealed class Schedule
    {
        private long dueAt;

        public bool IsDue => Environment.TickCount64 >= dueAt;

        public void Wait(double seconds) => dueAt = Environment.TickCount64 + (long)(1000 * seconds);
    }
}
