using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>What a figure shows, apart from how it is laid out.</summary>
internal sealed record Subject(string Name, string Title, string Caption, Axis Y)
{
    /// <summary>The first sweep keeps the plain name, and the others add their key.</summary>
    public Subject Along(Sweep sweep, bool isFirst) => isFirst ? this : this with { Name = $"{Name}-by-{sweep.Key}" };
}
