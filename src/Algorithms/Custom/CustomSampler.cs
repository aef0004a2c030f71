using TopK.Algorithms.Samplers;

namespace TopK.Algorithms.Custom;

/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomSampler(ICustomSampler own, string place) : ISampler
{
    private readonly bool seesTruth = own.SeesTruth;

    public double[]? Run(Arena arena)
    {
        arena.ShowsTruth = seesTruth;
        return own.Sample(arena) is { } answer ? CustomModelException.CheckNumbers(answer, arena.N, place) : null;
    }
}
