namespace TopK.Algorithms.Sets;

/// <summary>At one place of four rankings: q and ρ of <see cref="PlackettLuce"/>, and a multiple of v.</summary>
internal record struct PlaceChances(Vector256<double> Win, Vector256<double> Loss, Vector256<double> Push);

/// <summary>Four consecutive rankings of one shape, one in each vector lane.</summary>
internal readonly unsafe struct FourRankings(int* items, nint size, nint places, Vector256<double> weight, PlaceChances* chances)
{
    public nint Size => size;

    public nint Places => places;

    public Vector256<double> Weight => weight;

    /// <summary>For every place but the last.</summary>
    public PlaceChances* Chances => chances;

    [MethodImpl(Kernel.Inline)]
    public Vector256<double> Read(double* values, nint place) => Kernel.Gather(values, items + place, stride: size);

    /// <summary>Lane by lane, since two rankings may have the same item.</summary>
    [MethodImpl(Kernel.Inline)]
    public void AddTo(double* sums, nint place, Vector256<double> values)
    {
        int* first = items + place, third = first + 2 * size;
        Vector128<double> low = values.GetLower(), high = values.GetUpper();
        sums[(uint)first[0]] += low[0];
        sums[(uint)first[size]] += low[1];
        sums[(uint)third[0]] += high[0];
        sums[(uint)third[size]] += high[1];
    }

    [MethodImpl(Kernel.Inline)]
    public void FindChances(double* strengths)
    {
        var later = Read(strengths, size - 1);
        for (var place = size - 2; place >= 0; place--)
        {
            var own = Read(strengths, place);
            var total = own + later;
            var inverse = Vector256<double>.One / total;
            chances[place].Win = own * inverse;
            chances[place].Loss = later * inverse;
            later = total;
        }
    }

    /// <summary>For scores that lie too far apart for their exponentials, as along a chain of clear wins.</summary>
    [MethodImpl(Kernel.Inline)]
    public void FindChancesByLogarithms(double* scores)
    {
        var (later, widest) = (Read(scores, size - 1), Vector256.Create(Estimators.Likelihood.SafeRange));
        for (var place = size - 2; place >= 0; place--)
        {
            var own = Read(scores, place);
            var odds = PortableMath.Exp(Vector256.Clamp(own - later, -widest, widest));
            var total = odds + Vector256<double>.One;
            chances[place].Win = odds / total;
            chances[place].Loss = Vector256<double>.One / total;
            later = Vector256.Max(own, later + PortableMath.Log(total));
        }
    }

    /// <summary>c, for one place after another.</summary>
    /// <param name="exposure">Carries ρ·A on to the next place.</param>
    [MethodImpl(Kernel.Inline)]
    public Vector256<double> Curvature(nint place, ref Vector256<double> exposure)
    {
        exposure = chances[place].Loss * (place < places ? exposure + weight : exposure);
        return chances[place].Win * exposure;
    }

    /// <summary>sums += Σ pushⱼ·vⱼ</summary>
    [MethodImpl(Kernel.Inline)]
    public void SpreadPushes(double* sums)
    {
        Vector256<double> owed = default;
        for (nint place = 0; place < size - 1; place++)
        {
            AddTo(sums, place, chances[place].Push - chances[place].Win * owed);
            owed = chances[place].Push + chances[place].Loss * owed;
        }

        AddTo(sums, size - 1, -owed);
    }
}
