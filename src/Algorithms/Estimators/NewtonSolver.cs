using TopK.Algorithms.Graphs;
using TopK.Algorithms.Spectral;

namespace TopK.Algorithms.Estimators;

/// <summary>Runs <see cref="NewtonMethod"/>, one fit at a time. One solver serves every fit on its graph.</summary>
internal sealed class NewtonSolver
{
    private readonly NewtonMethod method;

    public NewtonSolver(WeightedGraph weighted) : this(weighted.Laplacian)
    {
    }

    public NewtonSolver(Laplacian weights)
    {
        Likelihood = new(weights);
        method = new(new PairSteps(weights), Likelihood.ExpectedWins, Likelihood.Hessian.Degree);
    }

    /// <summary>After a fit, the derivatives at its scores.</summary>
    public Likelihood Likelihood { get; }

    public NewtonFit Fit(double[] wins, double ridge, Compute compute, TopProof? proof = null)
    {
        foreach (var pass in method.Fit(wins, ridge, proof))
        {
            if (pass.Kind == PassKind.Evaluate)
            {
                Likelihood.Evaluate(pass.Input, compute);
            }
            else
            {
                Likelihood.Hessian.Multiply(pass.Input, pass.Output, compute);
            }
        }

        return method.Result;
    }
}
