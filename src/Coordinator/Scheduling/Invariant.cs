using System.Diagnostics.CodeAnalysis;

namespace TopK.Coordinator.Scheduling;

/// <summary>
/// What the scheduler takes for granted. These stay on in production: a broken one restarts the scheduler
/// from the journal, which is safer than going on.
/// </summary>
internal static class Invariant
{
    public static void Assert([DoesNotReturnIf(false)] bool holds, string claim)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"The scheduler broke its rule that {claim}.");
        }
    }
}
