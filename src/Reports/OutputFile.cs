namespace TopK.Reports;

public static class OutputFile
{
    /// <summary>Replaces a file in one step, so that a crash or a full disk leaves the old one and never half a table.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        var full = Path.GetFullPath(path);
        var draft = $"{full}.{Environment.ProcessId}.tmp";
        try
        {
            // Renaming onto /dev/stdout or the like would replace the device.
            if (IsDevice(new(full)))
            {
                using var device = new FileStream(full, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            Directory.CreateDirectory(Path.GetDirectoryName(full)!);
            using (var stream = File.Create(draft, bufferSize: 1 << 16))
            {
                write(stream);
            }

            File.Move(draft, full, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new TopKException($"Cannot write '{path}': {error.Message}", error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>A folder below /dev, such as /dev/shm, holds ordinary files. A device itself has no length, or is a link to a descriptor.</summary>
    private static bool IsDevice(FileInfo file) => file.DirectoryName switch
    {
        "/dev/fd" or "/proc/self/fd" => true,
        "/dev" or "/dev/pts" => file.Exists && (file.LinkTarget is not null || file.Length == 0),
        _ => false,
    };
}
