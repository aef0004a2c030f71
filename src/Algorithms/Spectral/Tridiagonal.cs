using System.Runtime.InteropServices;

namespace TopK.Algorithms.Spectral;

/// <summary>The growing symmetric tridiagonal matrix of a Lanczos run, and its lowest eigenpair.</summary>
internal sealed class Tridiagonal
{
    private readonly List<double> diagonal = [];
    private readonly List<double> coupling = [];
    private readonly List<double> vector = [];

    public int Size => diagonal.Count;

    public void Clear()
    {
        diagonal.Clear();
        coupling.Clear();
    }

    /// <summary>Appends a diagonal entry, and the entry that couples it to the next.</summary>
    public void Append(double entry, double toNext)
    {
        diagonal.Add(entry);
        coupling.Add(toNext);
    }

    /// <summary>
    /// The largest shift in [0, ceiling] found to keep the matrix positive definite: its lowest eigenvalue,
    /// from below. Each pass tries four shifts at once.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double LowestEigenvalue(double ceiling)
    {
        ReadOnlySpan<double> entries = CollectionsMarshal.AsSpan(diagonal), couplings = CollectionsMarshal.AsSpan(coupling);
        double low = 0, high = ceiling;
        for (var pass = 0; pass < 40 && high - low > 1e-12 * high; pass++)
        {
            var shifts = Vector256.Create(low) + Vector256.Create(0.2, 0.4, 0.6, 0.8) * (high - low);
            var pivot = Vector256.Create(entries[0]) - shifts;
            var definite = Vector256.GreaterThan(pivot, Vector256<double>.Zero);
            for (var i = 1; i < entries.Length; i++)
            {
                pivot = Vector256.Create(entries[i]) - shifts - Vector256.Create(couplings[i - 1] * couplings[i - 1]) / pivot;
                definite &= Vector256.GreaterThan(pivot, Vector256<double>.Zero);
            }

            var passed = int.TrailingZeroCount(~(int)definite.ExtractMostSignificantBits());
            (low, high) = (passed > 0 ? shifts[passed - 1] : low, passed < 4 ? shifts[passed] : high);
        }

        return low;
    }

    /// <summary>The unit eigenvector of the lowest eigenvalue, by one step of inverse iteration from the first axis.</summary>
    [MethodImpl(Kernel.Hot)]
    public ReadOnlySpan<double> LowestEigenvector(double eigenvalue)
    {
        CollectionsMarshal.SetCount(vector, Size);
        var entries = CollectionsMarshal.AsSpan(vector);

        // Eliminating from the bottom gives each entry's ratio to the one before it, without cancellation.
        var below = 0.0;
        for (var i = Size - 1; i > 0; i--)
        {
            entries[i] = -coupling[i - 1] / Math.Max(diagonal[i] - eigenvalue + below, 1e-100);
            below = coupling[i - 1] * entries[i];
        }

        entries[0] = 1;
        for (var i = 1; i < Size; i++)
        {
            entries[i] *= entries[i - 1];
        }

        Vectors.Scale(1 / Math.Sqrt(Vectors.Dot(entries, entries)), entries, entries);
        return entries;
    }
}
