namespace TopK.Algorithms.Reweighting;

/// <summary>A tall matrix of 16 float columns, with each row in one cache line.</summary>
internal sealed unsafe class Block
{
    public const int Columns = 16;

    // Pinned, so the pointer stays valid for as long as this object holds the array.
    private readonly float[] storage;
    private readonly int offset;

    public Block(int rowCount)
    {
        RowCount = rowCount;
        storage = GC.AllocateArray<float>((rowCount + 1) * Columns, pinned: true);
        offset = (int)(-(long)Unsafe.AsPointer(ref storage[0]) & 63) / sizeof(float);
    }

    public int RowCount { get; }

    public Vector512<float>* Rows => (Vector512<float>*)Unsafe.AsPointer(ref storage[offset]);

    public Span<float> Values => storage.AsSpan(offset, RowCount * Columns);

    /// <summary>Fills the block with independent ±1.</summary>
    [MethodImpl(Kernel.Hot)]
    public void FillWithSigns(RandomStream random)
    {
        var laneBits = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var rows = Rows;
        for (var row = 0; row < RowCount; row++)
        {
            var negative = Vector512.Equals(Vector512.Create((int)(random.NextBits() >> 48)) & laneBits, Vector512<int>.Zero);
            rows[row] = Vector512.ConditionalSelect(negative.AsSingle(), -Vector512<float>.One, Vector512<float>.One);
        }
    }

    /// <summary>Projects the all-ones direction out of every column.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Center()
    {
        var mean = Moments().Mean;
        var rows = Rows;
        for (var row = 0; row < RowCount; row++)
        {
            rows[row] -= mean;
        }
    }

    /// <summary>The columns' means, and the Frobenius norm.</summary>
    [MethodImpl(Kernel.Hot)]
    public (Vector512<float> Mean, double Norm) Moments()
    {
        // Short runs in float, added up in double, keep the norm good to seven digits at any height.
        const int Run = 32;
        var rows = Rows;
        var total = Vector512<float>.Zero;
        var squares = 0.0;
        for (var start = 0; start < RowCount; start += Run)
        {
            Vector512<float> runTotal = default, runSquares = default;
            for (int row = start, end = Math.Min(start + Run, RowCount); row < end; row++)
            {
                runTotal += rows[row];
                runSquares = Vector512.FusedMultiplyAdd(rows[row], rows[row], runSquares);
            }

            total += runTotal;
            squares += Kernel.Sum(runSquares);
        }

        return (total / RowCount, Math.Sqrt(squares));
    }

    /// <summary>this ← factor·source</summary>
    [MethodImpl(Kernel.Hot)]
    public void Assign(float factor, Block source)
    {
        Vector512<float>* rows = Rows, from = source.Rows;
        for (var row = 0; row < RowCount; row++)
        {
            rows[row] = from[row] * factor;
        }
    }
}
