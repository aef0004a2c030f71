using System.Collections.Concurrent;
using System.Diagnostics;

namespace TopK.Hosting;

/// <summary>Pages ask every second, and an answer may take a pass over a journal. So each is kept for nine times as long as it took.</summary>
internal sealed class RecentAnswers<T>
{
    private const int MostKept = 32;

    private readonly ConcurrentDictionary<string, (T Answer, long FreshUntil)> kept = [];

    public async Task<T> GetAsync(string question, Func<Task<T>> answer)
    {
        if (kept.TryGetValue(question, out var known) && known.FreshUntil > Environment.TickCount64)
        {
            return known.Answer;
        }

        var clock = Stopwatch.StartNew();
        var fresh = await answer();
        foreach (var (stale, _) in kept.Where(entry => entry.Value.FreshUntil <= Environment.TickCount64 || kept.Count >= MostKept))
        {
            kept.TryRemove(stale, out _);
        }

        kept[question] = (fresh, Environment.TickCount64 + 9 * clock.ElapsedMilliseconds);
        return fresh;
    }
}
