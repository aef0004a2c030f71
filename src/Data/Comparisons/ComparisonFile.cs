using TopK.Algorithms.Graphs;
using TopK.Data.Tables;

namespace TopK.Data.Comparisons;

/// <param name="WinnerIsName">Settles a winner column that can be read both as names and as labels.</param>
public sealed record ReadOptions(ColumnChoice Columns, char? DecimalMark = null, bool? WinnerIsName = null)
{
    public System.Text.Encoding? Encoding { get; init; }
}

/// <summary>A file of comparisons, added up by pair.</summary>
/// <param name="Counts">For each edge, its comparisons.</param>
/// <param name="Shares">For each edge, the share that its first item won.</param>
public sealed record ComparisonFile(Graph Graph, double[] Counts, double[] Shares, string[] Names, RowCounts Rows, string? Lookalikes)
{
    /// <summary>What the user should know about how it was read.</summary>
    public IEnumerable<string> Notes => Rows.Describe().Append(Lookalikes).OfType<string>();

    public static ComparisonFile Read(string file, Stream stream, ReadOptions options)
    {
        using var table = Table.Open(file, stream, options.Encoding, header => Layout.IsHeader(header, options.Columns), Layout.Expected(options.Columns));
        return new Reader(table, Layout.Choose(table, options.Columns), options).Read();
    }

    private sealed class Reader(Table table, Layout layout, ReadOptions options)
    {
        private readonly ItemNames names = new(table);
        private readonly NumberCells numbers = new(table, options.DecimalMark);
        private readonly WinnerCells winners = new(table, layout);
        private readonly PairTally tally = new();

        // Rows such as "B,A,A" under "a,b,winner" wait for the rest of the file to show how it means its winners.
        private readonly Dictionary<(int A, int B, Verdicts Verdicts), (long Rows, double Count)> doubtful = [];
        private BadInputException? doubt;
        private bool hasNames, hasLabels;
        private long used, ties, selfComparisons, unplayed;

        public ComparisonFile Read()
        {
            while (table.Read())
            {
                ReadRow();
            }

            foreach (var ((a, b, verdicts), (rows, count)) in doubtful)
            {
                Add(a, b, (hasNames == hasLabels ? throw doubt! : hasNames ? verdicts.ByName : verdicts.ByLabel)!.Value, count, rows);
            }

            if (used == 0)
            {
                throw table.Error(
                    $"The file has no comparison between two different items ({Words.Count(unplayed, "row")} unplayed, "
                    + $"{Words.Count(selfComparisons, "self-comparison")}).");
            }

            var (tournament, sorted) = tally.Finish(names.All);
            return new(
                tournament.Graph,
                tournament.Counts,
                tournament.Shares,
                sorted,
                new(layout.Describe(table.Header), used, ties, selfComparisons, unplayed, table.OtherLines),
                names.Lookalikes());
        }

        private void ReadRow()
        {
            if (IsUnplayed())
            {
                unplayed++;
                return;
            }

            var (a, b, count) = (names.Number(layout.A), names.Number(layout.B), layout.Count < 0 ? 1 : numbers.ReadCount(layout.Count));
            if (a == b)
            {
                selfComparisons++;
                return;
            }

            switch (layout.Kind)
            {
                case OutcomeKind.Order:
                    Add(a, b, share: 1, count);
                    break;
                case OutcomeKind.Scores:
                    Add(a, b, (Math.Sign(numbers.Read(layout.First).CompareTo(numbers.Read(layout.Second))) + 1) / 2.0, count);
                    break;
                case OutcomeKind.Wins:
                    var drawn = layout.Ties < 0 || NumberCells.IsBlank(table[layout.Ties]) ? 0 : numbers.ReadCount(layout.Ties);
                    AddWins(a, b, count * (numbers.ReadCount(layout.First) + drawn / 2), count * (numbers.ReadCount(layout.Second) + drawn / 2));
                    break;
                default:
                    AddWinner(a, b, count);
                    break;
            }
        }

        /// <summary>"NA" may also be a name, as Namibia's is.</summary>
        private bool IsUnplayed() => layout.Kind switch
        {
            OutcomeKind.Order => table[layout.A].IsEmpty && table[layout.B].IsEmpty,
            OutcomeKind.Scores or OutcomeKind.Wins => NumberCells.IsBlank(table[layout.First]) && NumberCells.IsBlank(table[layout.Second]),
            _ => table[layout.First].IsEmpty || (NumberCells.IsBlank(table[layout.First]) && winners.Read().ByName is null),
        };

        private void AddWinner(int a, int b, double count)
        {
            var verdicts = winners.Read();
            var (byName, byLabel) = verdicts;
            if (byName is null || byLabel is null || byName == byLabel || options.WinnerIsName is not null)
            {
                hasNames |= byLabel is null;
                hasLabels |= byName is null && byLabel != 0.5;
                Add(a, b, (options.WinnerIsName == false ? byLabel ?? byName : byName ?? byLabel) ?? throw winners.Unknown(), count);
                return;
            }

            doubt ??= table.Error(
                $"The outcome {Words.Quoted(table[layout.First])} is one item's name, and also a label with another meaning. "
                + "Say which with --winner-is name or --winner-is label.");
            var before = doubtful.GetValueOrDefault((a, b, verdicts));
            doubtful[(a, b, verdicts)] = (before.Rows + 1, before.Count + count);
        }

        private void Add(int a, int b, double share, double count, long rows = 1)
        {
            ties += share == 0.5 && count > 0 ? rows : 0;
            AddWins(a, b, share * count, (1 - share) * count, rows);
        }

        private void AddWins(int a, int b, double winsOfA, double winsOfB, long rows = 1)
        {
            if (winsOfA + winsOfB > 0)
            {
                tally.Add(a, b, winsOfA, winsOfB);
                used += rows;
            }
            else
            {
                unplayed += rows;
            }
        }
    }
}
