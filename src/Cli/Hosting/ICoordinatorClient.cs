namespace TopK.Cli.Hosting;

internal interface ICoordinatorClient
{
    /// <summary>Asks once. A coordinator that cannot be reached gives <see cref="Verdict.Unavailable"/>. Every request may be repeated.</summary>
    Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation);
}

internal static class CoordinatorClients
{
    /// <summary>Long enough for a failover.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Asks until the coordinator is there, and turns a refusal into an exception.</summary>
    public static async Task<ControlReply> InsistAsync(
        this ICoordinatorClient client, ControlRequest request, TimeSpan patience, Action<string> onWait, CancellationToken cancellation)
    {
        var started = System.Diagnostics.Stopwatch.StartNew();
        while (true)
        {
            var reply = await client.AskAsync(request, cancellation);
            if (reply.Verdict != Verdict.Unavailable || started.Elapsed > patience)
            {
                return reply.Verdict switch
                {
                    Verdict.Done => reply,
                    Verdict.NotFound => throw new StudyNotFoundException(reply.Message),
                    Verdict.Refused => throw new BadInputException(reply.Message),
                    _ => throw new TopKException(reply.Message),
                };
            }

            onWait(reply.Message);
            await Task.Delay(started.Elapsed.TotalSeconds < 5 ? 20 : 500, cancellation);
        }
    }

    public static async Task<ControlReply> AskActorAsync(Akka.Actor.IActorRef coordinator, ControlRequest request, TimeSpan timeout, CancellationToken cancellation)
    {
        try
        {
            return await Akka.Actor.Futures.Ask<ControlReply>(coordinator, request, timeout, cancellation);
        }
        catch (Akka.Actor.AskTimeoutException)
        {
            return new() { Verdict = Verdict.Unavailable, Message = "No coordinator is answering: the cluster may be forming or failing over." };
        }
    }
}
