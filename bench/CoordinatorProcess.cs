using System.Collections.Concurrent;

namespace TopK.Bench;

/// <summary>A published coordinator, with the heap that its pod allows.</summary>
internal sealed class CoordinatorProcess : IDisposable
{
    public const string Seed = "127.0.0.1:25521", Server = "http://127.0.0.1:25581";

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<(double Seconds, string Line)> log = [];
    private readonly Process process;

    public CoordinatorProcess(Workbench bench, string topk, string store, params string[] more)
    {
        process = bench.Start(["env", "DOTNET_GCHeapHardLimit=0x30000000", topk, "coordinator", "--store", store, "--listen", Seed, "--http", Server[7..], .. more]);
        process.ErrorDataReceived += (_, line) => log.Enqueue((clock.Elapsed.TotalSeconds, line.Data ?? ""));
        process.BeginErrorReadLine();
    }

    public double PeakMegabytes => Fresh.PeakWorkingSet64 / 1e6;

    public double CpuSeconds => Fresh.TotalProcessorTime.TotalSeconds;

    private Process Fresh => Process.GetProcessById(process.Id);

    public int Count(string text) => log.Count(entry => entry.Line.Contains(text, StringComparison.Ordinal));

    /// <summary>The seconds from its start to the first such line of its log, or NaN if there is none in a minute.</summary>
    public double Await(string text)
    {
        while (Count(text) == 0 && clock.Elapsed.TotalSeconds < 60 && !process.HasExited)
        {
            Thread.Sleep(50);
        }

        return log.Where(entry => entry.Line.Contains(text, StringComparison.Ordinal)).Select(entry => entry.Seconds).FirstOrDefault(double.NaN);
    }

    /// <summary>Lets it close its store, which is then one file.</summary>
    public void Stop()
    {
        using var kill = Process.Start("kill", process.Id.ToString(CultureInfo.InvariantCulture));
        process.WaitForExit();
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
