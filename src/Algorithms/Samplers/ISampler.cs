using TopK.Algorithms.Custom;

namespace TopK.Algorithms.Samplers;

/// <summary>Chooses comparisons as the outcomes come in, after the graph has made its own.</summary>
internal interface ISampler
{
    /// <summary>Whether it is about the top K.</summary>
    bool NeedsTop => false;

    /// <summary>Whether it ranks the items by itself.</summary>
    bool HasAnswer => false;

    /// <returns>Its own answer, higher for better, if it has one.</returns>
    double[]? Run(Arena arena);
}

internal sealed class NoSampler : ISampler
{
    public const string Name = "none";

    public double[]? Run(Arena arena) => null;
}

/// <summary>A uniform pair each time.</summary>
internal sealed class RandomSampler : ISampler
{
    [MethodImpl(Kernel.Hot)]
    public double[]? Run(Arena arena)
    {
        while (arena.Left > 0)
        {
            var item = arena.Choices.NextBelow(arena.N);
            arena.Compare(item, arena.OtherThan(item));
        }

        return null;
    }
}
