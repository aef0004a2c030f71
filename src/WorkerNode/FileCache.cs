using System.Collections.Concurrent;
using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;
using TopK.WorkerNode.Code;

namespace TopK.WorkerNode;

/// <summary>The studies' files that this process holds, with what it has made of them: graphs, assemblies and interpreters.</summary>
/// <param name="allowsCode">Without it no code is loaded, whatever a batch asks for.</param>
public sealed class FileCache(bool allowsCode = false) : IDisposable
{
    private const long KeptBytes = 4L * Limits.AttachedBytes;

    // A file that was used since then is likely to be used again, and is kept while memory allows.
    private const long InUseMilliseconds = 120_000;

    private readonly ConcurrentDictionary<string, Entry> entries = [];
    private readonly PythonPool pythons = new();

    /// <summary>Gets what users' code prints. In a run no one does: a million trials would drown the terminal.</summary>
    public Action<string>? Print { get; set; }

    public Debugger? Debugger { get; set; }

    public IEnumerable<string> Abilities => allowsCode ? Studies.Abilities.OfCode : [];

    public static FileCache Of(StudyDefinition study, bool allowsCode = false)
    {
        var cache = new FileCache(allowsCode);
        study.Files.ToList().ForEach(cache.Add);
        return cache;
    }

    public bool Has(string id) => Find(id) is not null;

    public void Add(Attachment file)
    {
        if (file.IsWhole() && entries.TryAdd(file.Id, new(file) { LastUse = Environment.TickCount64 }))
        {
            Trim();
        }
    }

    /// <summary>For reading a study, which runs its code.</summary>
    public LocalFiles ForReading(Action<string> note, CancellationToken cancellation)
    {
        return new(Survey, Inspect, note);

        Dictionary<string, string> Survey(Attachment script, ScriptPlace place)
        {
            using var python = Python(new(Seconds: 0, Print, cancellation));
            return python.Survey(script, place);
        }

        LoadedCode Inspect(Attachment file, double seconds)
        {
            Add(file);
            using var python = Python(new(seconds, Print, cancellation));
            return Code(file.Id).IsPython() ? python.Inspect(file) : new(CSharp(file.Id).Models, new Dictionary<string, string>());
        }
    }

    public void Dispose() => EndInterpreters();

    /// <summary>The same files, with none of their code loaded.</summary>
    internal FileCache Unloaded()
    {
        var fresh = new FileCache(allowsCode);
        foreach (var (id, entry) in entries)
        {
            fresh.entries[id] = entry.File.IsCode() ? new(entry.File) : entry;
        }

        return fresh;
    }

    internal void EndInterpreters() => pythons.EndAll();

    internal Design Design(string id) => Get(id).Design.Value;

    internal Attachment Code(string id) => allowsCode
        ? Get(id).File
        : throw new UnusableFileException(id, $"This needs the study's {Get(id).File.Name}, and code is run only with --allow-code.");

    internal CSharpFile CSharp(string id) => Get(Code(id).Id).Compiled.Value;

    internal PythonSession Python(CallLimits limits) => new(pythons, limits);

    /// <summary>A batch whose file has just been dropped is given up, and fetches it again when it comes back.</summary>
    private Entry Get(string id) => Find(id) ?? throw new UnknownModelException($"@{id}");

    private Entry? Find(string id)
    {
        var entry = entries.GetValueOrDefault(id);
        entry?.LastUse = Environment.TickCount64;
        return entry;
    }

    private void Trim()
    {
        var mostBytes = Math.Max(KeptBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);
        long bytes = 0;
        foreach (var entry in entries.Values.OrderByDescending(entry => entry.LastUse))
        {
            bytes += entry.File.Content.Length;
            var isInUse = Environment.TickCount64 - entry.LastUse < InUseMilliseconds;
            if (bytes > (isInUse ? mostBytes : KeptBytes))
            {
                entries.TryRemove(entry.File.Id, out _);
            }
        }
    }

    private sealed class Entry(Attachment file)
    {
        public Attachment File => file;

        public long LastUse { get; set; }

        public Lazy<CSharpFile> Compiled { get; } = new(() => new(file, CancellationToken.None));

        public Lazy<Design> Design { get; } = new(() => (Design)DesignCodec.Decode(file));
    }
}
