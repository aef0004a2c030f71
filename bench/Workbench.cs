using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using TopK.Coordinator.Storage;
using TopK.Studies.Ledger;

namespace TopK.Bench;

internal sealed record Measured(double Seconds, double CpuSeconds, double PeakMegabytes, string Output);

/// <summary>A scratch folder, the installed tool, and the peers. Linux only: it reads /proc and uses GNU time.</summary>
internal sealed class Workbench : IDisposable
{
    /// <summary>The commit of <see cref="Release"/>.</summary>
    public const string ReleaseName = "c4dc335";

    public const string Python = "/usr/bin/python3";

    public static readonly string[] OnOneCore = ["taskset", "--cpu-list", "0"];

    private readonly Lazy<string> published;

    public Workbench() => published = new(() =>
    {
        if (Environment.GetEnvironmentVariable("BENCH_TOPK") is { } given)
        {
            return given;
        }

        Time("dotnet", "pack", InRepository("src/Cli"), "--disable-build-servers", "-o", PathOf("packages"));
        Time("dotnet", "tool", "install", "TopK", "--tool-path", PathOf("tool"), "--source", PathOf("packages"));
        return PathOf("tool/topk");
    });

    public static string Hardware =>
        $"{File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[1]}, "
        + $"{Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}";

    public string Folder { get; } = Directory.CreateTempSubdirectory("topk-bench-").FullName;

    /// <summary>The tool as the README installs it, packed when first needed unless BENCH_TOPK names one.</summary>
    public string Topk => published.Value;

    /// <summary>The last release, precompiled too.</summary>
    public string Release => field ??= Time(InRepository("scripts/build-release.sh"), ReleaseName).Output.Trim();

    public static string InRepository(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Orchestrator.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("Run the benchmarks from a checkout.");
        }

        return Path.Combine(folder.FullName, relative);
    }

    public static void Header(params string[] columns) =>
        Console.WriteLine($"| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => " --- |"))}");

    public static void Row(FormattableString cells) => Console.WriteLine($"| {cells.ToString(CultureInfo.InvariantCulture)} |");

    public static T Median<T>(IEnumerable<T> runs, Func<T, double> by)
    {
        var sorted = runs.OrderBy(by).ToList();
        return sorted[sorted.Count / 2];
    }

    public static (double Seconds, T Result) Clock<T>(Func<T> work)
    {
        var started = Stopwatch.GetTimestamp();
        var result = work();
        return (Stopwatch.GetElapsedTime(started).TotalSeconds, result);
    }

    public static void AwaitLine(Process process, string text)
    {
        while (!(process.StandardError.ReadLine() ?? throw new InvalidOperationException($"The process ended before '{text}'.")).Contains(text, StringComparison.Ordinal))
        {
        }
    }

    public StudyLedger Ledger(string store, string study)
    {
        using var opened = Store.At(PathOf(store));
        using var journal = opened.OpenJournal(study);
        return journal.ReadLedger();
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public Process Start(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = Folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["PYTHONDONTWRITEBYTECODE"] = "1";
        return Process.Start(start)!;
    }

    /// <summary>Times a whole process, which must succeed.</summary>
    public Measured Time(params string[] command)
    {
        using var process = Start(["/usr/bin/time", "-o", PathOf("time"), "-f", "%e %U %S %M", .. command]);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"`{string.Join(' ', command)}` failed:\n{error.Result}{output.Result}");
        }

        var fields = Array.ConvertAll(File.ReadAllText(PathOf("time")).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        return new(fields[0], fields[1] + fields[2], fields[3] * 1024 / 1e6, output.Result);
    }

    /// <summary>Runs a script of bench/peers with Debian's Python, and reads the JSON that it prints.</summary>
    public JsonNode Peer(string script, params string[] arguments) =>
        JsonNode.Parse(Time([Python, InRepository($"bench/peers/{script}"), .. arguments]).Output)!;

    /// <summary>Debian's NumPy falls back on the reference BLAS, which would flatter topk severalfold.</summary>
    public double BaselineSeconds(params string[] arguments)
    {
        var libraries = Time(Python, "-c", "import numpy.linalg; print(open('/proc/self/maps').read())").Output;
        return libraries.Contains("openblas", StringComparison.Ordinal)
            ? (double)Peer("baseline.py", arguments)["seconds"]!
            : throw new InvalidOperationException("The NumPy baseline needs OpenBLAS. Install libopenblas0-pthread.");
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
