using Akka.Actor;
using Google.Protobuf;

namespace TopK.Hosting.Cluster;

/// <summary>Sends a submission's files to the singleton in pieces, since they share a connection with the cluster's heartbeats.</summary>
internal static class Uploader
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>The request without what was sent, or null if the coordinator stopped answering. The next attempt goes on from there.</summary>
    public static async Task<ControlRequest?> SendFilesAheadAsync(IActorRef singleton, ControlRequest request, CancellationToken cancellation)
    {
        if (request.Submit is not { } study || study.Files.Sum(file => (long)file.Content.Length) <= PartialFiles.PieceBytes)
        {
            return request;
        }

        var rest = request.Clone();
        try
        {
            foreach (var file in rest.Submit!.Files.Where(file => file.Content.Length is > 0 and <= Limits.AttachedBytes).DistinctBy(file => file.Id))
            {
                await SendAsync(singleton, file, cancellation);
                file.Content = ByteString.Empty;
                rest.FilesSentAhead.Add(file.Id);
            }
        }
        catch (AskTimeoutException)
        {
            return null;
        }

        return rest;
    }

    private static async Task SendAsync(IActorRef singleton, Attachment file, CancellationToken cancellation)
    {
        for (var offset = 0; offset < file.Content.Length;)
        {
            offset = (await singleton.Ask<FileRequest>(PartialFiles.Cut(file, offset), Patience, cancellation)).Offset;
        }
    }
}
