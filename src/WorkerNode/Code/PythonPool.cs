namespace TopK.WorkerNode.Code;

/// <summary>Idle interpreters. Each has loaded at most one file, since two projects may have modules of one name.</summary>
internal sealed class PythonPool
{
    private const long KeptMilliseconds = 60_000;

    private readonly List<(PythonProcess Python, long Since)> idle = [];

    /// <summary>One that has loaded this file, or else none; or null. Those that have long been unused then make room for a new one.</summary>
    public PythonProcess? Take(string? fileId)
    {
        List<PythonProcess> unused;
        lock (idle)
        {
            var index = idle.FindLastIndex(each => each.Python.FileId == fileId);
            index = index >= 0 ? index : idle.FindIndex(each => each.Python.FileId is null);
            if (index >= 0)
            {
                var taken = idle[index].Python;
                idle.RemoveAt(index);
                return taken;
            }

            unused = Remove(since => Environment.TickCount64 - since > KeptMilliseconds);
        }

        End(unused);
        return null;
    }

    public void Return(PythonProcess python)
    {
        if (!python.IsAlive)
        {
            python.Dispose();
            return;
        }

        lock (idle)
        {
            idle.Add((python, Environment.TickCount64));
        }
    }

    public void EndAll()
    {
        List<PythonProcess> all;
        lock (idle)
        {
            all = Remove(_ => true);
        }

        End(all);
    }

    private static void End(List<PythonProcess> pythons)
    {
        pythons.ForEach(python => python.AskToEnd());
        pythons.ForEach(python => python.Dispose());
    }

    private List<PythonProcess> Remove(Predicate<long> isSince)
    {
        var removed = idle.FindAll(each => isSince(each.Since));
        idle.RemoveAll(removed.Contains);
        return removed.ConvertAll(each => each.Python);
    }
}
