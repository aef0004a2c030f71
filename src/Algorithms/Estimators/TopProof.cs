using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Estimators;

/// <summary>
/// Lets one fit stop once no lead can still change by as much as separates its top K from the rest.
/// docs/method.md derives the bound on that change, from a current that carries the items' imbalances through a spanning tree.
/// </summary>
internal sealed class TopProof(WeightedGraph weighted, SpanningTree tree, int k)
{
    // The bound holds up to here.
    private const double LargestChange = 0.5;

    private readonly double[] strengths = new double[tree.Vertices.Length];
    private readonly double[] currents = new double[tree.Vertices.Length], resistances = new double[tree.Vertices.Length];

    // Of all imbalances together: what rounding hides, and what a whole fit leaves.
    private readonly double uncertainty = weighted.Graph.VertexCount * NewtonMethod.Tolerance
        + weighted.Laplacian.Degree.Sum() * (2 * StationaryDistribution.Tolerance + 1e-15 * weighted.Graph.MaxDegree);

    private bool holds, hasSparedWork;

    /// <summary>Whether the finished fit has the top K of a whole one: by proof, or because it is a whole one.</summary>
    public bool Stands => holds || !hasSparedWork;

    /// <summary>The factor by which Newton's gradient has still to fall: the fit's own, or a smaller one that suffices.</summary>
    [MethodImpl(Kernel.Hot)]
    public double Excess(double[] scores, double[] gradient, double ownExcess)
    {
        var (min, max) = Vectors.Extremes(scores);
        if (!(max - min <= Likelihood.SafeRange))
        {
            return Lesser(double.PositiveInfinity, ownExcess);
        }

        PortableMath.Exp(scores, shift: (min + max) / 2, strengths);
        for (var place = 1; place < resistances.Length; place++)
        {
            var odds = strengths[tree.Vertices[place]] / strengths[tree.Vertices[tree.Parents[place]]];
            resistances[place] = (1 + odds) * (1 + odds) / (odds * tree.Weights[place]);
        }

        return Lesser(ExcessOfBound(strengths, gradient, uncertainty), ownExcess);
    }

    /// <summary>The same for the net inflows of a walk.</summary>
    [MethodImpl(Kernel.Hot)]
    public double ExcessOfWalk(double[] mass, double[] inflows, double ownExcess)
    {
        for (var place = 1; place < resistances.Length; place++)
        {
            resistances[place] = 1 / (double.MinNative(mass[tree.Vertices[place]], mass[tree.Vertices[tree.Parents[place]]]) * tree.Weights[place]);
        }

        return Lesser(ExcessOfBound(mass, inflows, uncertainty * Vectors.Extremes(mass).Max), ownExcess);
    }

    private double Lesser(double excess, double ownExcess)
    {
        holds = excess <= 1;
        hasSparedWork |= excess < ownExcess;
        return excess < ownExcess ? excess : ownExcess;
    }

    [MethodImpl(Kernel.Hot)]
    private double ExcessOfBound(double[] strength, double[] imbalances, double hidden)
    {
        var energy = Energy(imbalances);
        var resistance = 2 * FarthestFromRoot();
        var (curable, lasting) = (3 * Math.Sqrt(resistance * energy), 9 * resistance * hidden);

        // ln(a/b) ≥ 1 − b/a.
        var (last, next) = TopSelection.Boundary(strength, k);
        var room = Math.Min(1 - next / last - 2 * Ties.UsualWidth, LargestChange) - lasting;
        return room > 0 ? curable / room : double.PositiveInfinity;
    }

    /// <summary>Each edge carries the imbalances of all below it.</summary>
    [MethodImpl(Kernel.Inline)]
    private double Energy(double[] imbalances)
    {
        Array.Clear(currents);
        var energy = 0.0;
        for (var place = currents.Length - 1; place > 0; place--)
        {
            var current = currents[place] + imbalances[tree.Vertices[place]];
            currents[tree.Parents[place]] += current;
            energy += current * current * resistances[place];
        }

        return energy;
    }

    /// <summary>Adds up the resistances in place.</summary>
    [MethodImpl(Kernel.Inline)]
    private double FarthestFromRoot()
    {
        for (var place = 1; place < resistances.Length; place++)
        {
            resistances[place] += resistances[tree.Parents[place]];
        }

        return Vectors.Extremes(resistances).Max;
    }
}
