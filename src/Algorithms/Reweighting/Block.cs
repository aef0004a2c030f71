using System.Runtime.InteropServices;

namespace TopK.Algorithms.Reweighting;

/// <summary>32 floats. Two vectors a row halve the loads of indices and weights, which bound the sparse product.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct BlockRow(Vector512<float> left, Vector512<float> right)
{
    public readonly Vector512<float> Left = left;
    public readonly Vector512<float> Right = right;
}

/// <summary>A tall matrix of 32 float columns, with its rows aligned to cache lines.</summary>
internal sealed unsafe class Block
{
    public const int Columns = 32;

    // Pinned, so the pointer stays valid for as long as this object holds the array.
    private readonly float[] storage;
    private readonly int offset;

    public Block(int rowCount)
    {
        RowCount = rowCount;
        storage = GC.AllocateArray<float>((rowCount + 1) * Columns, pinned: true);
        offset = (int)(-(long)Unsafe.AsPointer(ref storage[0]) & (sizeof(BlockRow) - 1)) / sizeof(float);
    }

    public int RowCount { get; }

    public BlockRow* Rows => (BlockRow*)Unsafe.AsPointer(ref storage[offset]);

    public Span<float> Values => storage.AsSpan(offset, RowCount * Columns);

    private Span<Vector512<float>> Vectors => new(Rows, 2 * RowCount);

    /// <summary>Fills the block with independent ±1.</summary>
    [MethodImpl(Kernel.Hot)]
    public void FillWithSigns(RandomStream random)
    {
        var laneBits = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        foreach (ref var vector in Vectors)
        {
            var negative = Vector512.Equals(Vector512.Create((int)(random.NextBits() >> 48)) & laneBits, Vector512<int>.Zero);
            vector = Vector512.ConditionalSelect(negative.AsSingle(), -Vector512<float>.One, Vector512<float>.One);
        }
    }

    /// <summary>Projects the all-ones direction out of every column.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Center()
    {
        var mean = Moments().Mean;
        foreach (ref var row in new Span<BlockRow>(Rows, RowCount))
        {
            row = new(row.Left - mean.Left, row.Right - mean.Right);
        }
    }

    /// <summary>The columns' means, and the Frobenius norm.</summary>
    [MethodImpl(Kernel.Hot)]
    public (BlockRow Mean, double Norm) Moments()
    {
        // Short runs in float, added up in double, keep the norm good to seven digits at any height.
        const int Run = 32;
        Vector512<float> left = default, right = default;
        var squares = 0.0;
        for (var start = 0; start < RowCount; start += Run)
        {
            Vector512<float> runLeft = default, runRight = default, leftSquares = default, rightSquares = default;
            for (BlockRow* row = Rows + start, end = Rows + Math.Min(start + Run, RowCount); row < end; row++)
            {
                runLeft += row->Left;
                runRight += row->Right;
                leftSquares = Vector512.FusedMultiplyAdd(row->Left, row->Left, leftSquares);
                rightSquares = Vector512.FusedMultiplyAdd(row->Right, row->Right, rightSquares);
            }

            left += runLeft;
            right += runRight;
            squares += Kernel.Sum(leftSquares + rightSquares);
        }

        return (new(left / RowCount, right / RowCount), Math.Sqrt(squares));
    }

    /// <summary>this ← factor·source</summary>
    [MethodImpl(Kernel.Hot)]
    public void Assign(float factor, Block source)
    {
        Span<Vector512<float>> to = Vectors, from = source.Vectors;
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = from[i] * factor;
        }
    }
}
