using TopK.Studies.Ledger;

namespace TopK.Cli.Terminal;

internal static class DamageText
{
    public static string Of(string study, string notice) => $"The store has damage in the study '{study}'. {notice}";

    /// <summary>What was written from a damaged journal lacks trials, so the command names the damage and fails.</summary>
    /// <returns>The exit code.</returns>
    public static int Conclude(StudyOutline outline)
    {
        if (outline.DamageNotice is not { } notice)
        {
            return ExitCode.Done;
        }

        Output.Error(Of(outline.Definition.Name, notice));
        return ExitCode.Failed;
    }
}
