using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using TopK.Algorithms.Custom;

namespace TopK.WorkerNode.Code;

/// <summary>One batch's use of an interpreter. It takes an idle one, and starts another in place of one that has died.</summary>
internal sealed class PythonSession(ConcurrentStack<PythonProcess> idle, CallLimits limits) : IDisposable
{
    // Starting is not the model's time.
    private const double LeastSecondsToLoad = 60;

    private PythonProcess? python;

    public IReadOnlyList<string> Runtimes { get; private set; } = [];

    /// <exception cref="UnusableFileException">The file does not load here.</exception>
    public IReadOnlyList<UserModel> Load(Attachment file)
    {
        try
        {
            var running = Running(file);
            if (!running.Loaded.TryGetValue(file.Id, out var models))
            {
                var request = new JsonObject { ["do"] = "load", ["id"] = file.Id, ["file"] = file.Name };
                var (answer, _) = running.Ask(request, stream => stream.Write(file.Content.Span), $"{file.Name}:1: loading it", LoadLimits);
                running.Loaded[file.Id] = models = Complaint(answer, file, file.Name) is { } complaint
                    ? throw Unusable(file, complaint)
                    : [.. answer["models"]!.AsArray().Select(model => PythonModel.Describe(model!))];
            }

            return models;
        }
        catch (LostCallException lost)
        {
            throw new UnusableFileException(file.Id, lost.Message);
        }
    }

    /// <param name="writePayload">Is given the interpreter, which may hold some of it already.</param>
    public (JsonNode Header, byte[] Payload) Call(ModelCall call, JsonObject request, Action<Stream, PythonProcess> writePayload)
    {
        Load(call.File);
        limits.Latest = call;
        (request["id"], request["file"], request["role"], request["name"]) = (call.File.Id, call.File.Name, call.Model.Role.ToString(), call.Model.Name);
        var (answer, payload) = python!.Ask(request, stream => writePayload(stream, python), call.Place, limits);
        return Complaint(answer, call.File, call.Place) switch
        {
            null => (answer, payload),
            var complaint when (bool?)answer["lacks"] == true => throw Unusable(call.File, complaint),
            var complaint when (bool?)answer["exhausted"] == true => throw new LostCallException(complaint),
            var complaint => throw new CustomModelException(complaint),
        };
    }

    public void Dispose()
    {
        if (python is { IsAlive: true })
        {
            idle.Push(python);
        }
        else
        {
            python?.Dispose();
        }
    }

    private CallLimits LoadLimits => limits with { Seconds = Math.Max(limits.Seconds, LeastSecondsToLoad) };

    private static string? Complaint(JsonNode answer, Attachment file, string modelsPlace)
    {
        var place = answer["line"] is { } line ? $"{file.Name}:{line}:" : modelsPlace;
        if (answer["mistake"] is { } mistake)
        {
            return $"{place} {mistake}{(mistake.ToString().EndsWith('?') ? "" : ".")}";
        }

        return answer["error"] is { } error ? $"{place} {error}\n{answer["traceback"]}".TrimEnd() : null;
    }

    /// <summary>An interpreter remembers where it has looked for modules, so the next try gets a new one.</summary>
    private UnusableFileException Unusable(Attachment file, string complaint)
    {
        python!.Dispose();
        python = null;
        return new(file.Id, complaint);
    }

    private PythonProcess Running(Attachment file)
    {
        if (python is { IsAlive: false })
        {
            python.Dispose();
            python = null;
        }

        if (python is null && !idle.TryPop(out python))
        {
            python = Start(file);
        }

        Runtimes = python.Runtimes;
        return python;
    }

    private PythonProcess Start(Attachment file)
    {
        var needs = $"{file.Name}:1: This needs Python with NumPy, and '{PythonLauncher.Program}'";
        const string Advice = "TOPK_PYTHON names another interpreter.";
        try
        {
            var started = new PythonProcess();
            var (answer, _) = started.Ask(new() { ["do"] = "start" }, stream => stream.Write(PythonLauncher.Source("topk.py")), needs, LoadLimits);
            if (answer["error"] is { } error)
            {
                started.Dispose();
                throw new UnusableFileException(file.Id, $"{needs} says: {error}. {Advice}");
            }

            started.Runtimes = [.. answer["runtimes"]!.AsArray().Select(runtime => (string)runtime!)];
            return started;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            throw new UnusableFileException(file.Id, $"{needs} cannot be found or started. {Advice}");
        }
    }
}
