using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Estimators;

/// <summary>
/// Solves the balance πᵢ·lossesᵢ = Σⱼ wᵢⱼ·yᵢⱼ·πⱼ, up to scale. Gauss–Seidel sweeps keep π positive but crawl across a weak cut,
/// so they alternate with BiCGSTAB on the relative correction, which is as accurate in small entries as in large.
/// </summary>
/// <param name="losses">The diagonal of <see cref="Flows"/>, the matrix of its passes.</param>
internal sealed class StationaryDistribution(double[] losses)
{
    public const double Tolerance = 1e-12;

    private const int MaxCycles = 2000;

    private readonly double[] scaled = new double[losses.Length], residual = new double[losses.Length], shadow = new double[losses.Length];
    private readonly double[] direction = new double[losses.Length], image = new double[losses.Length], smoothed = new double[losses.Length];
    private readonly double[] correction = new double[losses.Length];

    /// <summary>π, once all passes are made.</summary>
    public double[] Mass { get; } = new double[losses.Length];

    public IEnumerable<Pass> Solve(TopProof? proof)
    {
        Array.Fill(Mass, 1);
        for (var cycle = 0; cycle < MaxCycles; cycle++)
        {
            yield return new(PassKind.Sweep, Mass, Mass, losses);
            Rescale();
            Array.Fill(correction, -1);
            yield return Outflow(correction, image);
            image.CopyTo(residual, 0);
            MakeRelative(residual);
            var (min, max) = Vectors.Extremes(residual);
            var ownExcess = Math.Max(-min, max) / Tolerance;
            var excess = proof?.ExcessOfWalk(Mass, image, ownExcess) ?? ownExcess;
            if (excess <= 1)
            {
                yield break;
            }

            var enough = excess < ownExcess ? 0.1 / excess : 0;
            foreach (var product in FindCorrection(mostSteps: 20 + 10 * cycle, squaredReduction: Math.Max(1e-14, enough * enough)))
            {
                yield return product;
            }

            Correct();
        }

        throw new ArithmeticException("The stationary distribution of rank centrality did not converge.");
    }

    private void Rescale()
    {
        var (min, max) = Vectors.Extremes(Mass);
        if (!(min > 1e-300 && max < 1e300))
        {
            throw new ArithmeticException("The stationary distribution of rank centrality spans more than a double can hold.");
        }

        Vectors.Scale(1 / (Math.Sqrt(min) * Math.Sqrt(max)), Mass, Mass);
    }

    /// <summary>The net outflow under the masses π·x.</summary>
    private Pass Outflow(double[] x, double[] result)
    {
        Vectors.Multiply(Mass, x, scaled);
        return new(PassKind.Multiply, scaled, result, losses);
    }

    /// <summary>To a share of each item's outflow under π.</summary>
    [MethodImpl(Kernel.Hot)]
    private void MakeRelative(Span<double> outflow)
    {
        var item = 0;
        for (; item <= outflow.Length - 4; item += 4)
        {
            (Vector256.Create<double>(outflow[item..]) / (Vector256.Create(Mass, item) * Vector256.Create(losses, item))).CopyTo(outflow[item..]);
        }

        for (; item < outflow.Length; item++)
        {
            outflow[item] /= Mass[item] * losses[item];
        }
    }

    private IEnumerable<Pass> FindCorrection(int mostSteps, double squaredReduction)
    {
        Array.Clear(correction);
        residual.CopyTo(shadow, 0);
        residual.CopyTo(direction, 0);
        var rho = Vectors.Dot(shadow, residual);
        var goal = Math.Max(squaredReduction * rho, 0.01 * Tolerance * Tolerance);
        for (var step = 0; step < mostSteps && Vectors.Dot(residual, residual) > goal; step++)
        {
            yield return Outflow(direction, image);
            MakeRelative(image);
            var alpha = rho / Vectors.Dot(shadow, image);
            Vectors.Combine(-alpha, image, 1, residual);
            yield return Outflow(residual, smoothed);
            MakeRelative(smoothed);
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
    }

    [MethodImpl(Kernel.Hot)]
    private void Correct()
    {
        // Any multiple of π solves the balance, a negative one too.
        var sign = correction.Sum() + correction.Length < 0 ? -1 : 1;
        for (var item = 0; item < Mass.Length; item++)
        {
            Mass[item] *= Math.Clamp(sign * (1 + correction[item]), 1e-3, 1e3);
        }
    }
}
