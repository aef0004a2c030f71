using Google.Protobuf;

namespace TopK.Tests.Simulation;

/// <summary>A simulated clock and a network that, while the faults last, loses, repeats, delays and reorders.</summary>
internal sealed class World(int seed)
{
    private readonly PriorityQueue<Action, (double, long)> agenda = new();
    private long order;

    public Random Random { get; } = new(seed);

    public double Now { get; private set; }

    /// <summary>Scales every kind of fault; 0 once they have stopped.</summary>
    public double Hostility { get; set; }

    /// <summary>How often each kind of fault struck, so that a test can see that none is a dead letter.</summary>
    public Dictionary<string, int> Faults { get; } = [];

    public bool Strikes(string fault, double chance)
    {
        var strikes = Random.NextDouble() < chance * Hostility;
        if (strikes)
        {
            Note(fault);
        }

        return strikes;
    }

    public void Note(string fault) => Faults[fault] = Faults.GetValueOrDefault(fault) + 1;

    public void After(double seconds, Action action) => agenda.Enqueue(action, (Now + seconds, order++));

    public void Within(double seconds, Action action) => After(Random.NextDouble() * seconds, action);

    public void Every(double seconds, Func<bool> goesOn) => After(seconds, () =>
    {
        if (goesOn())
        {
            Every(seconds, goesOn);
        }
    });

    public void Send(IMessage message, Action<IMessage> deliver)
    {
        for (var copies = Strikes("lost", 0.12) ? 0 : Strikes("repeated", 0.1) ? 2 : 1; copies > 0; copies--)
        {
            Within(Strikes("late", 0.06) ? 20 : Strikes("reordered", 0.2) ? 1.5 : 0.002, () => deliver(message));
        }
    }

    public void RunUntil(double time, Func<bool> isDone)
    {
        while (Now < time && !isDone() && agenda.TryDequeue(out var action, out var at))
        {
            Now = at.Item1;
            action();
        }
    }
}
