namespace TopK.Studies.Files;

/// <summary>Drops repeated values, and refuses a file that is mostly made of them: a short range can stand for thousands.</summary>
internal sealed class RepeatBudget
{
    private int repeats;

    public List<T> Distinct<T>(List<T> values, InputValue input)
    {
        List<T> distinct = [.. values.Distinct()];
        repeats += values.Count - distinct.Count;
        return repeats <= Limits.RepeatedValues
            ? distinct
            : throw input.Error($"The file repeats more than {Words.Count(Limits.RepeatedValues, "value")}, which is the limit.");
    }
}
