using System.Text.RegularExpressions;

namespace TopK.Studies;

public static partial class Problems
{
    /// <summary>The command that recomputes the first trial with this cause.</summary>
    public static string ReplayCommand(this Problem problem, string study, bool hasCode) =>
        $"topk replay {Words.ForShell(study)} --cell {Cell.From(problem.Cell)} --replicate {Decimals.Text(problem.Replicate)}"
        + (hasCode ? " --allow-code" : "");

    /// <summary>
    /// One bug gives many messages, so a cause in users' code is known by its file and line.
    /// What topk itself says of a model stands at the line that defines it, and is told apart by its verb.
    /// </summary>
    public static string OriginOf(string cause) => LineOfCode().Match(cause) is { Success: true } place ? place.Value : cause;

    public static bool IsInCode(string cause) => LineOfCode().IsMatch(cause);

    /// <summary>The numbers in a message may differ from trial to trial, and only one message of a line is stored.</summary>
    public static string WithoutNumbers(string cause)
    {
        var origin = LineOfCode().Match(cause).Value;
        return origin + Number().Replace(cause[origin.Length..], "#");
    }

    [GeneratedRegex(@"-?\b[0-9]+(\.[0-9]*)?(e[-+]?[0-9]+)?", RegexOptions.IgnoreCase)]
    private static partial Regex Number();

    [GeneratedRegex(@"^.*?\.(py|cs):[0-9]+:( (?!another )[^\s:]+ \w+)?", RegexOptions.IgnoreCase)]
    private static partial Regex LineOfCode();
}
