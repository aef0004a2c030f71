namespace TopK.Algorithms.Graphs;

/// <summary>Picks each position of a run of rows with one probability, by jumping over geometric gaps.</summary>
internal struct RandomPicker
{
    private readonly RandomStream random;
    private readonly double probability;
    private readonly double gapScale;
    private double gap;

    public RandomPicker(double probability, RandomStream random)
    {
        this.random = random;
        this.probability = probability;
        gapScale = probability is > 0 and < 1 ? 1 / PortableMath.LogOnePlus(-probability) : 0;
        gap = NextGap();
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
        gap = NextGap();
        return true;
    }

    [MethodImpl(Kernel.Inline)]
    private readonly double NextGap() =>
        probability >= 1 ? 0 : probability <= 0 ? double.PositiveInfinity : Math.Floor(PortableMath.Log(random.NextUniform()) * gapScale);
}
