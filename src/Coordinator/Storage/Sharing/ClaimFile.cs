namespace TopK.Coordinator.Storage.Sharing;

/// <summary>
/// A file beside a store that says who has it open, such as topk.db.open-write-MOUNT-RANDOM. What safety needs is in the name,
/// since a network file system may show a file before its content. The content is a counter, a state and the owner.
/// </summary>
internal sealed record ClaimFile(string Path, bool IsWriters, string MountId)
{
    public const string Waiting = "waiting", Holding = "holding";

    private const string Infix = ".open-", Write = "write", Read = "read";

    /// <summary>Empty if it is gone or cannot be read.</summary>
    public string Content
    {
        get
        {
            try
            {
                using var reader = new StreamReader(new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
                return reader.ReadToEnd();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return "";
            }
        }
    }

    public bool IsHeld => Content.Split('\n').ElementAtOrDefault(1) == Holding;

    public string Owner => Content.Split('\n') is [_, _, var owner, ..] ? Words.Printable(owner) : "another machine";

    public static ClaimFile New(string store, bool isWriters, Mount mount) =>
        new($"{store}{Infix}{(isWriters ? Write : Read)}-{mount.Id}-{Guid.NewGuid().ToString("N")[..12]}", isWriters, mount.Id);

    public static List<ClaimFile> Beside(string store) =>
    [
        .. from path in FilesStartingWith(store + Infix)
           let parts = path[(store + Infix).Length..].Split('-')
           where parts is [Write or Read, { Length: 12 }, { Length: 12 }]
           select new ClaimFile(path, parts[0] == Write, parts[1]),
    ];

    /// <summary>A store's name may hold the characters of a search pattern.</summary>
    public static IEnumerable<string> FilesStartingWith(string prefix) =>
        Directory.GetFiles(System.IO.Path.GetDirectoryName(prefix)!).Where(path => path.StartsWith(prefix, StringComparison.Ordinal));
}
