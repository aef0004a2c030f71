using MathNet.Numerics.LinearAlgebra;
using TopK.Algorithms.Graphs;

namespace TopK.Tests.Support;

/// <summary>The textbook dense computations, by MathNet, that the sparse kernels are checked against.</summary>
internal static class Dense
{
    public static Matrix<double> Laplacian(Graph graph, IReadOnlyList<double> weights)
    {
        var matrix = Matrix<double>.Build.Dense(graph.VertexCount, graph.VertexCount);
        for (var edge = 0; edge < graph.EdgeCount; edge++)
        {
            var (a, b) = graph.Edge(edge);
            matrix[a, a] += weights[edge];
            matrix[b, b] += weights[edge];
            matrix[a, b] -= weights[edge];
            matrix[b, a] -= weights[edge];
        }

        return matrix;
    }

    public static Matrix<double> Laplacian(WeightedGraph weighted) => Laplacian(weighted.Graph, weighted.Weights.ToArray());

    public static double Gap(WeightedGraph weighted) => Laplacian(weighted).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order().ElementAt(1);

    /// <summary>Newton's method with a dense solve and a capped step.</summary>
    public static double[] Mle(WeightedGraph weighted, double[] shares, double ridge = 0)
    {
        var (graph, n) = (weighted.Graph, weighted.Graph.VertexCount);
        var theta = Vector<double>.Build.Dense(n);
        for (var iteration = 0; iteration < 200; iteration++)
        {
            var gradient = ridge * theta;
            var curvature = new double[graph.EdgeCount];
            for (var edge = 0; edge < graph.EdgeCount; edge++)
            {
                var (a, b) = graph.Edge(edge);
                var chance = 1 / (1 + Math.Exp(theta[b] - theta[a]));
                gradient[a] += weighted.Weights[edge] * (chance - shares[edge]);
                gradient[b] -= weighted.Weights[edge] * (chance - shares[edge]);
                curvature[edge] = weighted.Weights[edge] * chance * (1 - chance);
            }

            var step = (Laplacian(graph, curvature) + ridge * Matrix<double>.Build.DenseIdentity(n) + 1.0 / n).Solve(gradient);
            theta -= step / Math.Max(1, step.AbsoluteMaximum());
            if (step.AbsoluteMaximum() < 1e-8)
            {
                return [.. theta - theta.Average()];
            }
        }

        throw new InvalidOperationException("The dense fit did not converge.");
    }

    public static void AssertClose(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
