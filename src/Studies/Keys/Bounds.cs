using TopK.Algorithms.Models;

namespace TopK.Studies.Keys;

/// <summary>The values that a number may take.</summary>
/// <param name="Key">Names the number in messages.</param>
public sealed record Bounds(string Key, decimal Min, decimal Max, bool IsWhole = false, bool ExcludesMin = false)
{
    internal static Bounds Of(Parameter parameter) => new(parameter.Name, parameter.Min, parameter.Max, parameter.IsWhole);

    public bool Allows(decimal value)
    {
        var isHighEnough = ExcludesMin ? value > Min : value >= Min;
        return isHighEnough && value <= Max && (!IsWhole || decimal.IsInteger(value));
    }

    public string Refusal(decimal value) => IsWhole
        ? $"'{Key}' must be a whole number from {Min.Text()} to {Max.Text()}, not {value.Text()}."
        : $"'{Key}' must lie in {(ExcludesMin ? '(' : '[')}{Min.Text()}, {Max.Text()}], not {value.Text()}.";
}
