namespace TopK.Data;

/// <summary>A file leaves something open that flags can settle.</summary>
public sealed class UnclearFileException(string question, IReadOnlyList<Answer> answers)
    : BadInputException(Pose(question, answers.Select(answer => answer.ToString())))
{
    public IReadOnlyList<Answer> Answers => answers;

    /// <summary>No outcomes were found, so the file may be a bare graph.</summary>
    public bool LacksOutcomes { get; init; }

    /// <summary>It is the outcomes themselves that are in doubt, so a guess that meets this is not offered.</summary>
    internal bool Refutes { get; init; }

    public string MessageWithKeys => Pose(question, answers.Select(answer => answer.AsKeys()));

    private static string Pose(string question, IEnumerable<string> choices) => choices.ToList() switch
    {
        [] => question,
        [var only] => $"{question} If so, add:\n  {only}",
        var several => $"{question} Choose with one of:\n  {string.Join("\n  ", several)}",
    };
}
