namespace TopK.Studies;

public static class Problems
{
    /// <summary>The command that recomputes the first trial with this cause.</summary>
    public static string ReplayCommand(this Problem problem, string study) =>
        $"topk replay {Words.ForShell(study)} --cell {Cell.From(problem.Cell)} --replicate {Decimals.Text(problem.Replicate)}";
}
