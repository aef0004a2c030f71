using System.Collections;
using System.Runtime.InteropServices;

namespace TopK.Algorithms.Numerics;

/// <summary>One value for each edge or slot of a graph: a whole array, or a part of the thread's <see cref="TrialMemory"/>.</summary>
internal readonly struct Buffer<T>(T[] array, int offset, int length) : IReadOnlyList<T> where T : unmanaged
{
    public int Length => length;

    public Span<T> Span
    {
        [MethodImpl(Kernel.Inline)]
        get => MemoryMarshal.CreateSpan(ref GetPinnableReference(), length);
    }

    int IReadOnlyCollection<T>.Count => length;

    public ref T this[int index]
    {
        [MethodImpl(Kernel.Inline)]
        get => ref Span[index];
    }

    T IReadOnlyList<T>.this[int index] => Span[index];

    public static implicit operator Buffer<T>(T[] array) => new(array, 0, array.Length);

    public static implicit operator Span<T>(Buffer<T> buffer) => buffer.Span;

    public static implicit operator ReadOnlySpan<T>(Buffer<T> buffer) => buffer.Span;

    [MethodImpl(Kernel.Inline)]
    public ref T GetPinnableReference() => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), offset);

    public Buffer<T> Slice(int start, int count) =>
        (uint)start + (long)(uint)count <= length ? new(array, offset + start, count) : throw new ArgumentOutOfRangeException(nameof(count));

    public IEnumerator<T> GetEnumerator() => new ArraySegment<T>(array, offset, length).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
