namespace TopK.Messages;

/// <summary>Remembers what some bytes were parsed to. A cell or an estimator recurs in many batches. One thread at a time.</summary>
/// <param name="mostKnown">It starts anew when it has so many.</param>
public sealed class KnownBytes<T>(Func<ReadOnlySpan<byte>, T> parse, int mostKnown)
{
    private readonly Dictionary<byte[], T>.AlternateLookup<ReadOnlySpan<byte>> known =
        new Dictionary<byte[], T>(new ByContent()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public T this[ReadOnlySpan<byte> bytes]
    {
        get
        {
            if (known.TryGetValue(bytes, out var meaning))
            {
                return meaning;
            }

            if (known.Dictionary.Count >= mostKnown)
            {
                known.Dictionary.Clear();
            }

            meaning = parse(bytes);
            known.TryAdd(bytes, meaning);
            return meaning;
        }
    }

    private sealed class ByContent : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate) => (int)System.IO.Hashing.XxHash3.HashToUInt64(alternate);

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
