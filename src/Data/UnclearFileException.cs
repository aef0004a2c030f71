namespace TopK.Data;

/// <summary>A file leaves something open that flags can settle.</summary>
public sealed class UnclearFileException(string question, IReadOnlyList<Answer> answers)
    : BadInputException(Pose(question, answers, answer => answer.ToString()))
{
    public IReadOnlyList<Answer> Answers => answers;

    /// <summary>No outcomes were found, so the file may be a bare graph.</summary>
    public bool LacksOutcomes { get; init; }

    public string MessageWithKeys => Pose(question, answers, answer => answer.AsKeys());

    private static string Pose(string question, IReadOnlyList<Answer> answers, Func<Answer, string> spell)
    {
        var lines = string.Concat(answers.Select(answer => $"\n  {spell(answer)}{(answer.Blanks is null ? "" : $"  # {answer.Blanks}")}"));
        if (answers.Any(answer => answer.Blanks is not null))
        {
            return $"{question} Add {(answers.Count == 1 ? "this" : "the line that fits")}, with each {Answer.Blank} filled in:{lines}";
        }

        return answers.Count switch
        {
            0 => question,
            1 => $"{question} If so, add:{lines}",
            _ => $"{question} Choose with one of:{lines}",
        };
    }
}
