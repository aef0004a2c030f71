using System.Globalization;

namespace TopK.Algorithms.Numerics;

/// <summary>Names a random stream by the values that it may depend on, and by nothing else.</summary>
internal readonly record struct StreamKey(ulong Hash)
{
    public static StreamKey Of(long seed) => default(StreamKey).With(seed);

    /// <summary>One SplitMix64 step over the key so far and the value.</summary>
    public StreamKey With(long value) => new(Mix(Mix(Hash + 0x9E3779B97F4A7C15) ^ (ulong)value));

    public StreamKey With(string text)
    {
        var key = With(text.Length);
        foreach (var character in text)
        {
            key = key.With(character);
        }

        return key;
    }

    /// <summary>Keys by value, so that 0.5 and 0.50 are one stream.</summary>
    public StreamKey With(decimal value) => With(value.ToString("0.############################", CultureInfo.InvariantCulture));

    public RandomStream Open() => new(With(0).Hash, With(1).Hash, With(2).Hash, With(3).Hash);

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
