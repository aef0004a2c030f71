using TopK.Reports.Drawing;

namespace TopK.Reports.Figures;

/// <summary>What a figure shows, apart from how it is laid out.</summary>
internal sealed record Subject(string Name, string Title, string Caption, Axis Y)
{
    /// <summary>A value to mark with a guide in every panel.</summary>
    public double? Level { get; init; }
}
