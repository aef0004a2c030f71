namespace TopK.WorkerNode.Code;

/// <summary>A call that gave no result, for a reason that another machine or a longer limit might not have. Its trial is set aside.</summary>
internal sealed class LostCallException(string message) : Exception(message)
{
    public bool IsCrash { get; init; }

    public static LostCallException Timeout(string place, double seconds) => new(
        $"{place} did not return within {Words.Number(seconds, "0.##")} s. If it needs longer, raise 'code-timeout' in the study.");
}

/// <summary>A file does not load on this machine. That says nothing of a trial, so it is never stored.</summary>
internal sealed class UnusableFileException(string id, string message) : BadInputException(message)
{
    public string Id => id;
}
