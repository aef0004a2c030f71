using System.Text;

namespace TopK.Cli.Terminal;

/// <summary>Results go to standard output, and all else to standard error. No text can send the terminal a command.</summary>
internal static class Output
{
    public static void Result(string text) => Console.Out.WriteLine(Lines(text));

    public static void Note(string text) => Console.Error.WriteLine(Lines(Secrets.Hide(text)));

    public static void Error(string text) => Note($"error: {text}");

    /// <summary>Shows control characters and overrides of text direction as escapes.</summary>
    public static string Printable(string text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            _ = char.IsControl(character) || character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
                ? shown.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}")
                : shown.Append(character);
        }

        return shown.ToString();
    }

    private static string Lines(string text) => string.Join('\n', text.Split('\n').Select(Printable));
}
