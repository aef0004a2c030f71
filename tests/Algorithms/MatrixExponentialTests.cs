using MathNet.Numerics.LinearAlgebra;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Reweighting;

namespace TopK.Tests.Algorithms;

public class MatrixExponentialTests
{
    /// <summary>The last scale is beyond the last round of any schedule: the wanted directions are below e⁻⁵⁰ of the all-ones one.</summary>
    [Theory]
    [InlineData("two-cliques")]
    [InlineData("hubs")]
    [InlineData("complete")]
    public void The_action_matches_a_dense_exponential_from_the_first_round_to_very_late_ones(string name)
    {
        var graph = GraphOf(Reference($"graphs/{name}.csv"));
        var random = new Random(1);
        var weights = Enumerable.Range(0, graph.EdgeCount).Select(edge => edge % 7 == 0 ? 0 : 0.5 + random.NextDouble() / 2).ToArray();
        var exponential = new MatrixExponential(graph, Compute.Serial);
        foreach (var scale in new[] { 0, 0.001, 0.1, 0.11, 3, 3.05, 60, 60.1, 100 })
        {
            Block input = new(graph.VertexCount), result = new(graph.VertexCount);
            input.FillWithSigns(Stream((int)(scale * 1000)));
            input.Center();

            exponential.SetWeights(weights, scale);
            var (shift, norm) = exponential.Apply(input, result);

            var expected = ShiftedExponential(graph, weights, scale, shift) * ToMatrix(input);
            Assert.InRange((ToMatrix(result) - expected).FrobeniusNorm() / expected.FrobeniusNorm(), 0, MatrixExponential.Tolerance);
            Assert.Equal(1, norm / ToMatrix(result).FrobeniusNorm(), 1e-6);
        }
    }

    [Fact]
    public void With_many_columns_the_gains_are_those_of_the_density_matrix()
    {
        var graph = GraphOf(Reference("graphs/band.csv"));
        var weights = Enumerable.Repeat(10.0, graph.EdgeCount).ToArray();
        var gains = new float[graph.EdgeCount];

        new Sketch(graph, Stream(1), Compute.Serial).EdgeGains(weights, stepSize: 0.05, columns: 16_000, gains);

        // exp(−ηL) itself: U has half the exponent, and X = UUᵀ.
        var density = ShiftedExponential(graph, weights, 0.05, 0);
        Assert.All(GraphTests.Edges(graph).Zip(gains), pair =>
        {
            var (a, b) = pair.First;
            Assert.Equal(1, pair.Second / ((density[a, a] + density[b, b] - 2 * density[a, b]) / density.Trace()), 0.06);
        });
    }

    private static Matrix<double> ShiftedExponential(Graph graph, double[] weights, double scale, double shift)
    {
        var spectrum = Dense.Laplacian(graph, weights).Evd(Symmetricity.Symmetric);
        var factors = spectrum.EigenValues.Select((value, index) => index == 0 ? 0 : Math.Exp(shift - scale * value.Real));
        return spectrum.EigenVectors * Matrix<double>.Build.DenseOfDiagonalArray([.. factors]) * spectrum.EigenVectors.Transpose();
    }

    private static Matrix<double> ToMatrix(Block block) =>
        Matrix<double>.Build.Dense(block.RowCount, Block.Columns, (row, column) => block.Values[row * Block.Columns + column]);
}
