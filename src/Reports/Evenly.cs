namespace TopK.Reports;

internal static class Evenly
{
    /// <summary>At most so many of the places 0 … count − 1, evenly spread from the first on.</summary>
    public static IEnumerable<int> Places(int count, int most)
    {
        var kept = Math.Min(count, most);
        return Enumerable.Range(0, kept).Select(index => (int)((long)index * count / kept));
    }
}
