namespace TopK.Coordinator.Actors;

/// <summary>The files that another node sends in pieces, ahead of the submission that names them.</summary>
internal sealed class Uploads
{
    private readonly PartialFiles arriving = new();

    public FileRequest Receive(Piece piece)
    {
        arriving.Add(piece);
        return new() { Id = piece.File.Id, Offset = arriving.BytesOf(piece.File.Id) };
    }

    /// <summary>False if a file is not here, as when its pieces went to an earlier coordinator.</summary>
    public bool Complete(ControlRequest request)
    {
        foreach (var file in request.FilesSentAhead.Select(id => request.Submit?.Files.FirstOrDefault(file => file.Id == id)).OfType<Attachment>())
        {
            if (arriving.Take(file.Id) is not { } whole)
            {
                return false;
            }

            file.Content = whole.Content;
        }

        return true;
    }
}
