namespace TopK.Algorithms.Numerics;

/// <summary>
/// Gives each replicate on a thread the memory of the one before. It is still in the cache, and needs neither clearing nor collecting.
/// Beyond a fixed size, buffers are ordinary arrays.
/// </summary>
internal sealed class TrialMemory(int mostValues)
{
    private const int CacheLine = 64;

    [ThreadStatic]
    private static TrialMemory? ofThisThread;

    private readonly Store<int> ints = new(mostValues);
    private readonly Store<long> longs = new(mostValues / 4);
    private readonly Store<double> doubles = new(mostValues);

    /// <summary>Only ordinary arrays, for what may be kept or shared.</summary>
    public static TrialMemory None { get; } = new(0);

    public static TrialMemory OfThisThread => ofThisThread ??= new(1 << 21);

    /// <summary>No buffer that was taken so far may be used again.</summary>
    public void Reuse() => ints.Used = longs.Used = doubles.Used = 0;

    /// <summary>With any contents, as are the others.</summary>
    public Buffer<int> Ints(int length) => ints.Take(length);

    public Buffer<long> Longs(int length) => longs.Take(length);

    public Buffer<double> Doubles(int length) => doubles.Take(length);

    private sealed unsafe class Store<T>(int mostValues) where T : unmanaged
    {
        // Pinned, so that buffers stay aligned.
        private T[] values = [];

        public int Used { get; set; }

        public Buffer<T> Take(int length)
        {
            var needed = Used + (long)length + CacheLine / sizeof(T);
            if (needed > mostValues)
            {
                return GC.AllocateUninitializedArray<T>(length);
            }

            if (values.Length < needed)
            {
                // Earlier buffers keep the old array. Their places stay free in the new one, which soon fits a whole replicate.
                values = GC.AllocateUninitializedArray<T>((int)Math.Min(mostValues, 2 * needed), pinned: true);
            }

            var start = Used + (int)(-(long)Unsafe.AsPointer(ref values[Used]) & (CacheLine - 1)) / sizeof(T);
            Used = start + length;
            return new(values, start, length);
        }
    }
}
