namespace TopK.Cli.Terminal;

/// <summary>Results go to standard output, and all else to standard error. No text can send the terminal a command.</summary>
internal static class Output
{
    public static void Result(string text) => Console.Out.WriteLine(Lines(text));

    public static void Note(string text) => Console.Error.WriteLine(Lines(Secrets.Hide(text)));

    public static string? Prompt(string text)
    {
        Console.Error.Write(Lines(text.Replace('\t', ' ')));
        return Console.In.ReadLine();
    }

    public static void Error(string text) => Note($"error: {text}");

    public static void NoteRevision(int revision)
    {
        if (StudyRevision.Notice(revision) is { } notice)
        {
            Note(notice);
        }
    }

    private static string Lines(string text) => string.Join('\n', text.Split('\n').Select(Words.Printable));
}
