using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Custom;

/// <summary>What a user's profile returned: scores, or else the rows of a matrix of chances.</summary>
internal readonly record struct OwnTruth(double[]? Scores, double[][]? Chances = null);

/// <param name="own">Takes n, k or else 0, and Δ if the cell has one.</param>
/// <param name="place">The model's file, line and name, for messages.</param>
internal sealed class CustomScores(Func<int, int, double?, Random, OwnTruth> own, string place, bool isRandom) : IScoreProfile
{
    private const double Rounding = 1e-9;

    // Scores may have been computed in 32 bits.
    private const double SingleRounding = 2.5e-7;

    // Their exponentials must be finite.
    private const double WidestRange = 600;

    public bool IsRandom => isRandom;

    public TrueScores Draw(int n, int k, double? delta, RandomStream random)
    {
        var given = own(n, k, delta, new StreamRandom(random));
        if (delta is { } gap)
        {
            return given.Chances is null ? WithGap(Numbers(given, n), k, gap) : throw Mistake($"a matrix, which has no gap to force. Leave out 'delta'");
        }

        var truth = given.Chances is { } chances ? TrueScores.OfChances(Checked(chances, n)) : AsDrawn(Numbers(given, n));
        var hasTop = k == 0 || truth.Centred[k - 1] > truth.Centred[k];
        return hasTop ? truth : throw Mistake($"equal items in places {k} and {k + 1}, so there is no true top {k}");
    }

    private double[] Numbers(OwnTruth given, int n)
    {
        var scores = CustomModelException.CheckNumbers(given.Scores, n, place);
        return scores.Max() - scores.Min() <= WidestRange ? scores : throw Mistake($"scores that span more than {WidestRange}");
    }

    private static TrueScores AsDrawn(double[] scores)
    {
        var least = scores.Min();
        return new([.. scores.OrderDescending().Select(score => score - least)]);
    }

    private TrueScores WithGap(double[] scores, int k, double delta)
    {
        for (var item = 1; item < scores.Length; item++)
        {
            if (scores[item] > scores[item - 1] + Rounding)
            {
                throw Mistake($"scores that rise from item {item - 1} to item {item}; they must never rise");
            }
        }

        if (Math.Abs(scores[k - 1] - scores[k] - delta) > Math.Max(Rounding, SingleRounding * Math.Max(Math.Abs(scores[k - 1]), Math.Abs(scores[k]))))
        {
            throw Mistake($"scores that fall by {scores[k - 1] - scores[k]:G9} after the first k = {k}, and delta is {delta}");
        }

        return new(Array.ConvertAll(scores, score => score - scores[k]));
    }

    private double[][] Checked(double[][] chances, int n)
    {
        if (chances.Length != n || chances.Any(row => row?.Length != n))
        {
            throw Mistake($"a matrix that is not {n} by {n}");
        }

        for (var a = 0; a < n; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var (ahead, behind) = (chances[a][b], chances[b][a]);
                if (!(ahead is >= 0 and <= 1 && behind is >= 0 and <= 1 && Math.Abs(ahead + behind - 1) <= 4 * SingleRounding))
                {
                    throw Mistake($"{ahead:G6} for item {a} against item {b}, and {behind:G6} the other way round. Those must be chances that add up to 1");
                }
            }
        }

        return chances;
    }

    private CustomModelException Mistake(FormattableString what) => new($"{place} returned {FormattableString.Invariant(what)}.");
}
