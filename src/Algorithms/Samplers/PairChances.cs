using TopK.Algorithms.Custom;
using TopK.Algorithms.Graphs;
using TopK.Algorithms.Trials;

namespace TopK.Algorithms.Samplers;

/// <summary>The true chances of any two items, in their true numbering, for pairs that no graph foresaw.</summary>
internal sealed class PairChances(TrueScores truth, ILink link)
{
    /// <summary>The most items whose chances are all written out.</summary>
    public const int MostItemsOfAMatrix = 3000;

    public TrueScores Truth => truth;

    /// <summary>Null where only the matrix tells the chances.</summary>
    public LinkFormula? Formula => truth.Chances is null ? link.Formula : null;

    /// <summary>Each item's chance against each other, with a tie as half a win.</summary>
    /// <exception cref="CustomModelException">There are too many items.</exception>
    public double[][] Matrix => field ??= truth.Chances ?? AllChances();

    private int N => truth.Centred.Length;

    /// <returns>The first item's chance in a comparison that is not tied, and the chance of a tie.</returns>
    public (double Win, double Tie) Of(int a, int b)
    {
        // A user's link may be in another process, so it is asked once for all pairs.
        if (truth.Chances is not null || (Formula is null && N <= MostItemsOfAMatrix))
        {
            return (Matrix[a][b], 0);
        }

        var pair = new Graph(N, new[] { a }, new[] { b });
        Span<double> win = [0];
        link.WinChances(pair, truth, win);
        return (win[0], link.TieChances(pair, truth)?[0] ?? 0);
    }

    /// <summary>Asks a user's link now for what would later be asked of it.</summary>
    public void Prepare() => Of(0, 1);

    private double[][] AllChances()
    {
        if (N > MostItemsOfAMatrix)
        {
            throw new CustomModelException(FormattableString.Invariant(
                $"This needs the chances of all pairs, which are written out for at most {MostItemsOfAMatrix} items, and there are {N}."));
        }

        var pairs = new Graph(N, Enumerable.Range(0, N).SelectMany(a => Enumerable.Range(a + 1, N - a - 1), (a, b) => (a, b)));
        var (wins, ties) = (new double[pairs.EdgeCount], link.TieChances(pairs, truth));
        link.WinChances(pairs, truth, wins);
        double[][] matrix = [.. Enumerable.Range(0, N).Select(_ => Enumerable.Repeat(0.5, N).ToArray())];
        for (var edge = 0; edge < wins.Length; edge++)
        {
            var ((a, b), tie) = (pairs.Edge(edge), ties?[edge] ?? 0);
            matrix[a][b] = (1 - tie) * wins[edge] + tie / 2;
            matrix[b][a] = 1 - matrix[a][b];
        }

        return matrix;
    }
}
