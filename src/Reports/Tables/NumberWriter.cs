using System.Runtime.CompilerServices;

namespace TopK.Reports.Tables;

/// <summary>Formats one column's numbers, and remembers recent ones: rates recur, and so do the means of a graph that many cells share.</summary>
internal sealed class NumberWriter(string format)
{
    /// <summary>F0 of the largest double.</summary>
    public const int LongestText = 320;

    private const int BitsOfASlot = 6, LongestKept = 24;

    private readonly (long Bits, int Length)[] kept = new (long, int)[1 << BitsOfASlot];
    private readonly byte[] texts = new byte[LongestKept << BitsOfASlot];

    /// <summary>Returns the length. What is not finite is left empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Write(double value, Span<byte> room)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        var slot = (int)(((ulong)bits * 0x9E3779B97F4A7C15) >> (64 - BitsOfASlot));
        var text = texts.AsSpan(slot * LongestKept, LongestKept);
        if (kept[slot].Bits == bits && kept[slot].Length > 0)
        {
            text.CopyTo(room);
            return kept[slot].Length;
        }

        var length = 0;
        if (double.IsFinite(value) && value.TryFormat(room, out length, format, CultureInfo.InvariantCulture) && length <= LongestKept)
        {
            room[..LongestKept].CopyTo(text);
            kept[slot] = (bits, length);
        }

        return length;
    }
}
