using System.Numerics;

namespace TopK.Coordinator.Scheduling;

internal static class Scatter
{
    /// <summary>Every item once, in steps of the golden section, so that any beginning of the order is spread evenly over the list.</summary>
    public static IEnumerable<T> Of<T>(IReadOnlyList<T> items)
    {
        var stride = (long)(items.Count * (Math.Sqrt(5) - 1) / 2);
        while (BigInteger.GreatestCommonDivisor(stride, items.Count) != 1)
        {
            stride++;
        }

        return Enumerable.Range(0, items.Count).Select(turn => items[(int)(turn * stride % items.Count)]);
    }
}
