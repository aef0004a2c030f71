using TopK.Studies.Ledger;

namespace TopK.Cli.Terminal;

internal static class DamageText
{
    public static string Of(string study, string notice) => $"The store has damage in the study '{study}'. {notice}";

    /// <summary>What was written from a damaged journal lacks trials, and doubted results may be wrong. So the command says so, and fails.</summary>
    /// <returns>The exit code.</returns>
    public static int Conclude(StudyOutline outline)
    {
        if (outline.Objection is not { } objection)
        {
            return ExitCode.Done;
        }

        Output.Error(outline.DamageNotice is null ? objection : Of(outline.Definition.Name, objection));
        return ExitCode.Failed;
    }
}
