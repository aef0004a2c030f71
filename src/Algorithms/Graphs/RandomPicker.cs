namespace TopK.Algorithms.Graphs;

/// <summary>Picks each position of a run of rows with one probability, by jumping over geometric gaps.</summary>
internal struct RandomPicker
{
    private readonly RandomStream random;
    private readonly GeometricGaps gaps;
    private double gap;

    public RandomPicker(double probability, RandomStream random)
    {
        this.random = random;
        gaps = new(probability);
        gap = gaps.Next(random);
    }

    /// <summary>Moves to the next picked position before <paramref name="end"/>. A longer gap carries over to the next row.</summary>
    [MethodImpl(Kernel.Inline)]
    public bool Advance(ref int position, int end)
    {
        var left = end - position - 1;
        if (gap >= left)
        {
            gap -= left;
            return false;
        }

        position += (int)gap + 1;
        gap = gaps.Next(random);
        return true;
    }
}
