namespace TopK.Studies;

/// <summary>An extension may add to a study, but may not change what its stored results depend on.</summary>
public static class SettingsConflict
{
    /// <summary>Why results stored under some settings cannot be mixed with those of others, or null if they can.</summary>
    public static string? Find(string name, FixedSettings stored, FixedSettings wanted)
    {
        if (stored.Equals(wanted))
        {
            return null;
        }

        var changes = Describe(stored).Zip(Describe(wanted))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"  {pair.First.Key}: {pair.First.Value} in the store, {pair.Second.Value} in the file\n");
        return $"The study '{name}' is stored with other settings, and this change would alter its results:\n{string.Concat(changes)}"
            + "Restore those values, give the study a new name, or discard the stored one with `topk delete`.";
    }

    internal static (string Key, string Value)[] Describe(FixedSettings settings) =>
    [
        ("seed", Decimals.Text(settings.Seed)),
        ("revision", Decimals.Text(settings.Revision())),
        ("graphs", settings.IndependentGraphs ? "independent" : "shared"),
        ("reweight.oracle", settings.Oracle),
        ("reweight.schedule", settings.Schedule),
        ("reweight.target", settings.Target),
        ("reweight.epsilon", settings.Epsilon),
        ("reweight.max-rounds", Decimals.Text(settings.MaxRounds)),
    ];
}
