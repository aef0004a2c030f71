using TopK.Algorithms.Graphs;
using TopK.Algorithms.Sets;

namespace TopK.Algorithms.Reweighting;

/// <summary>
/// The action of exp(−L) on a block, with the all-ones direction projected out, by a Chebyshev series.
/// The series needs an interval around the rest of the spectrum. That is guessed from the last call,
/// checked by the norms of the terms, and corrected if it was wrong.
/// </summary>
internal sealed class MatrixExponential(IEdges edges, Compute compute)
{
    /// <summary>The error allowed, relative to the result's Frobenius norm.</summary>
    public const double Tolerance = 1e-3;

    private readonly IBlockLaplacian matrix = edges is ItemSets sets ? new SetBlockLaplacian(sets) : new BlockLaplacian(((Graph)edges).Adjacency);
    private readonly ChebyshevSeries series = new();
    private Block newer = new(edges.VertexCount);
    private Block older = new(edges.VertexCount);
    private double low;
    private double highPerDegree = 1.04;

    public void SetWeights(double[] edgeWeights, double scale) => matrix.SetWeights(edgeWeights, scale, compute);

    /// <summary>result ← exp(shift)·exp(−L)·input, for a centred input of ±1 entries. The shift keeps the result near 1.</summary>
    public (double Shift, double Norm) Apply(Block input, Block result)
    {
        var inputNorm = input.Moments().Norm;
        if (matrix.LargestDiagonal == 0 || inputNorm == 0)
        {
            result.Assign(1, input);
            return (0, inputNorm);
        }

        for (var attempt = 0; attempt < 10_000; attempt++)
        {
            if (!TrySeries(input, inputNorm, result))
            {
                highPerDegree = Math.Min(2.01, highPerDegree * 1.05);
                low = Math.Max(0, low - 0.5);
                continue;
            }

            // ‖result‖²/32 estimates Σ exp(−2(λ − low)), which gives a soft minimum of the spectrum.
            result.Center();
            var (shift, norm) = (low, result.Moments().Norm);
            var shortfall = -PortableMath.Log(Math.Max(norm / Math.Sqrt(Block.Columns), 1e-6));
            low = Math.Max(0, low + shortfall);

            // Had the series started far below the spectrum, cancellation would have eaten the result's digits.
            if (shortfall < 3)
            {
                return (shift, norm);
            }
        }

        throw new ArithmeticException("The matrix exponential found no interval that holds the spectrum.");
    }

    private bool TrySeries(Block input, double inputNorm, Block result)
    {
        var radius = Math.Max((highPerDegree * matrix.LargestDiagonal - low) / 2, 1e-3);
        series.Expand(radius);
        newer.Assign(1, input);
        older.Assign(0, input);
        result.Assign(series.Coefficient(0), input);
        var mean = default(BlockRow);
        var resultNorm = inputNorm;
        for (var k = 1; k < series.Count; k++)
        {
            var step = new ChebyshevStep((float)(low + radius), (float)((k == 1 ? 1 : 2) / radius), series.Coefficient(k), mean);
            matrix.Step(step, newer, older, result, compute);
            (newer, older) = (older, newer);
            (mean, var termNorm) = newer.Moments();

            // Chebyshev polynomials stay within ±1 on the interval, so growth means an eigenvalue outside it.
            if (!(termNorm <= 3 * inputNorm))
            {
                return false;
            }

            // A term's norm is typically 1/√2 of its envelope.
            var error = series.Tail(k) * Math.Max(inputNorm, Math.Sqrt(2) * termNorm);
            if (error <= Tolerance * resultNorm)
            {
                resultNorm = result.Moments().Norm;
                if (error <= Tolerance * resultNorm)
                {
                    break;
                }
            }
        }

        return true;
    }
}
