using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace TopK.WorkerNode.Code;

/// <summary>Starts interpreters. Linux ends a child with the thread that started it, so all come from one that lives as long as the process.</summary>
internal static class PythonLauncher
{
    // With -c, Python would also import from the working folder, which workers do not have.
    private const string Bootstrap =
        "import sys; sys.path[:] = [p for p in sys.path if p]; exec(compile(sys.stdin.buffer.read(int(sys.stdin.buffer.readline())), 'topk', 'exec'))";

    private static readonly string[] ThreadLimits =
    [
        "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
        "NUMEXPR_NUM_THREADS", "NUMBA_NUM_THREADS",
    ];

    private static readonly BlockingCollection<Task> Launches = StartThread();

    public static string Program => Environment.GetEnvironmentVariable("TOPK_PYTHON") is { Length: > 0 } given ? given : "python3";

    /// <exception cref="System.ComponentModel.Win32Exception">There is no such program.</exception>
    public static Process Start()
    {
        var isPath = Program.Contains(Path.DirectorySeparatorChar, StringComparison.Ordinal);
        var start = new ProcessStartInfo(isPath ? Path.GetFullPath(Program) : Program, ["-u", "-B", "-c", Bootstrap])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = Path.GetTempPath(),
            Environment = { ["PYTHONHASHSEED"] = "0", ["PYTHONIOENCODING"] = "utf-8" },
        };
        Array.ForEach(ThreadLimits, variable => start.Environment[variable] = "1");
        start.Environment.Keys.Where(MayBeSecret).ToList().ForEach(variable => start.Environment.Remove(variable));

        var launch = new Task<Process>(() => Process.Start(start)!);
        Launches.Add(launch);
        return launch.GetAwaiter().GetResult();
    }

    public static byte[] Source(string name)
    {
        using var reader = new StreamReader(typeof(PythonLauncher).Assembly.GetManifestResourceStream(name)!);
        return Encoding.UTF8.GetBytes(reader.ReadToEnd());
    }

    private static bool MayBeSecret(string variable) =>
        variable.StartsWith("TOPK_", StringComparison.OrdinalIgnoreCase) || variable.StartsWith("PG", StringComparison.OrdinalIgnoreCase);

    private static BlockingCollection<Task> StartThread()
    {
        var launches = new BlockingCollection<Task>();
        void Serve()
        {
            foreach (var launch in launches.GetConsumingEnumerable())
            {
                launch.RunSynchronously();
            }
        }

        new Thread(Serve) { IsBackground = true, Name = "topk launcher" }.Start();
        return launches;
    }
}
