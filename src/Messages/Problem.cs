namespace TopK.Messages;

internal sealed partial class Problem
{
    /// <summary>The command that recomputes the first trial with this cause.</summary>
    public string ReplayCommand(string study) =>
        $"topk replay {ShellWord(study)} --cell {Studies.Cell.From(Cell)} --replicate {Decimals.Text(Replicate)}";

    private static string ShellWord(string text) => text.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '.')
        ? text
        : $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
