using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Estimators;

/// <summary>
/// Solves the balance πᵢ·lossesᵢ = Σⱼ wᵢⱼ·yᵢⱼ·πⱼ, up to scale. Gauss–Seidel sweeps keep π positive but crawl across a weak cut,
/// so they alternate with BiCGSTAB on the relative correction, which is as accurate in small entries as in large.
/// </summary>
internal sealed class StationaryDistribution
{
    private const double Tolerance = 1e-12;
    private const int MaxCycles = 2000;

    // With the diagonal of losses and these unequal weights, the Laplacian's product is the net flow out of each item.
    private readonly Laplacian flow;
    private readonly Compute compute;
    private readonly double[] mass, scaled, residual, shadow, direction, image, smoothed, correction;

    [MethodImpl(Kernel.Hot)]
    public StationaryDistribution(Comparisons data, Compute compute)
    {
        this.compute = compute;
        flow = new(data.Adjacency);
        var weights = data.Weighted.Laplacian.SlotWeights;
        for (var item = 0; item < flow.Size; item++)
        {
            for (var slot = data.Adjacency.Start[item]; slot < data.Adjacency.End(item); slot++)
            {
                flow.Degree[data.Adjacency.Neighbor[slot]] += flow.SlotWeights[slot] = weights[slot] * data.ShareWon(item, slot);
            }
        }

        double[] Vector() => new double[flow.Size];
        (mass, scaled, residual, shadow, direction, image, smoothed, correction) =
            (Vector(), Vector(), Vector(), Vector(), Vector(), Vector(), Vector(), Vector());
        Array.Fill(mass, 1);
    }

    public double[] Solve()
    {
        for (var cycle = 0; cycle < MaxCycles; cycle++)
        {
            Sweep();
            Array.Fill(correction, -1);
            RelativeOutflow(correction, residual);
            var (min, max) = Vectors.Extremes(residual);
            if (Math.Max(-min, max) <= Tolerance)
            {
                return mass;
            }

            Correct(mostSteps: 20 + 10 * cycle);
        }

        throw new ArithmeticException("The stationary distribution of rank centrality did not converge.");
    }

    [MethodImpl(Kernel.Hot)]
    private void Sweep()
    {
        var adjacency = flow.Adjacency;
        for (var item = 0; item < mass.Length; item++)
        {
            var inflow = 0.0;
            for (var slot = adjacency.Start[item]; slot < adjacency.End(item); slot++)
            {
                inflow += flow.SlotWeights[slot] * mass[adjacency.Neighbor[slot]];
            }

            mass[item] = inflow / flow.Degree[item];
        }

        var (min, max) = Vectors.Extremes(mass);
        if (!(min > 1e-300 && max < 1e300))
        {
            throw new ArithmeticException("The stationary distribution of rank centrality spans more than a double can hold.");
        }

        Vectors.Scale(1 / (Math.Sqrt(min) * Math.Sqrt(max)), mass, mass);
    }

    /// <summary>The net outflow under the masses π·x, as a share of each item's outflow under π.</summary>
    [MethodImpl(Kernel.Hot)]
    private void RelativeOutflow(double[] x, double[] result)
    {
        Vectors.Multiply(mass, x, scaled);
        flow.Multiply(scaled, result, compute);
        for (var item = 0; item < result.Length; item++)
        {
            result[item] /= mass[item] * flow.Degree[item];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Correct(int mostSteps)
    {
        Array.Clear(correction);
        residual.CopyTo(shadow, 0);
        residual.CopyTo(direction, 0);
        var rho = Vectors.Dot(shadow, residual);
        var goal = Math.Max(1e-14 * rho, 0.01 * Tolerance * Tolerance);
        for (var step = 0; step < mostSteps && Vectors.Dot(residual, residual) > goal; step++)
        {
            RelativeOutflow(direction, image);
            var alpha = rho / Vectors.Dot(shadow, image);
            Vectors.Combine(-alpha, image, 1, residual);
            RelativeOutflow(residual, smoothed);
            var omega = Vectors.Dot(smoothed, residual) / Vectors.Dot(smoothed, smoothed);
            if (!double.IsFinite(alpha))
            {
                break;
            }

            Vectors.Combine(alpha, direction, 1, correction);
            if (!double.IsNormal(omega))
            {
                break;
            }

            Vectors.Combine(omega, residual, 1, correction);
            Vectors.Combine(-omega, smoothed, 1, residual);
            var next = Vectors.Dot(shadow, residual);
            Vectors.Combine(-omega, image, 1, direction);
            Vectors.Combine(1, residual, next / rho * (alpha / omega), direction);
            rho = next;
        }

        // Any multiple of π solves the balance, a negative one too.
        var sign = correction.Sum() + correction.Length < 0 ? -1 : 1;
        for (var item = 0; item < mass.Length; item++)
        {
            mass[item] *= Math.Clamp(sign * (1 + correction[item]), 1e-3, 1e3);
        }
    }
}
