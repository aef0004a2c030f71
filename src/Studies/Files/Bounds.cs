using TopK.Algorithms.Models;

namespace TopK.Studies.Files;

/// <summary>The values that a numeric key may take.</summary>
internal sealed record Bounds(string Key, decimal Min, decimal Max, bool IsWhole = false, bool ExcludesMin = false, bool ExcludesMax = false)
{
    public static Bounds Of(Parameter parameter) => new(parameter.Name, parameter.Min, parameter.Max, parameter.IsWhole);

    public decimal Check(decimal value, InputValue input) =>
        value >= Min && value <= Max && !(ExcludesMin && value == Min) && !(ExcludesMax && value == Max) && (!IsWhole || decimal.IsInteger(value))
            ? value
            : throw input.Error(IsWhole
                ? $"'{Key}' must be a whole number from {Min.Text()} to {Max.Text()}, not {value.Text()}."
                : $"'{Key}' must lie in {(ExcludesMin ? '(' : '[')}{Min.Text()}, {Max.Text()}{(ExcludesMax ? ')' : ']')}, not {value.Text()}.");
}
