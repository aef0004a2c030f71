namespace TopK.Hosting;

/// <summary>Replaces the logger that Akka uses while it shuts down, which would write among the results on standard output.</summary>
internal sealed class SilentLogger : Akka.Event.MinimalLogger
{
    protected override void Log(object message)
    {
    }
}
