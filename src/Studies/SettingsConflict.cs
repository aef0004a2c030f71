namespace TopK.Studies;

/// <summary>An extension may add to a study, but may not change what its stored results depend on.</summary>
public static class SettingsConflict
{
    /// <summary>Why results stored under some settings cannot be mixed with those of others, or null if they can.</summary>
    public static string? Find(string name, FixedSettings stored, FixedSettings wanted)
    {
        if (stored == wanted)
        {
            return null;
        }

        return $"The study '{name}' is stored with other settings, and this change would alter its results:\n"
            + Differences((stored, "the store"), (wanted, "the file"))
            + "Restore those values, give the study a new name, or discard the stored one with `topk delete`.";
    }

    /// <summary>A line for each setting in which the two differ.</summary>
    public static string Differences((FixedSettings Settings, string Place) first, (FixedSettings Settings, string Place) second) => string.Concat(
        from pair in first.Settings.Describe().Zip(second.Settings.Describe())
        where pair.First != pair.Second
        select $"  {pair.First.Key}: {pair.First.Value} in {first.Place}, {pair.Second.Value} in {second.Place}\n");
}
