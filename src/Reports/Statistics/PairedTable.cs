using System.Runtime.InteropServices;
using TopK.Reports.Trials;

namespace TopK.Reports.Statistics;

/// <summary>Pairs of estimators in some cells, with the number of cells that each pair has, which its simultaneous intervals need.</summary>
internal sealed class PairedTable(Measures measures)
{
    private const int PairsOfAPiece = 50_000;

    private readonly Dictionary<(string, string), int> cellsOfPair = [];
    private readonly string[] timings = [.. measures.All.Where(metric => metric.IsTiming).Select(metric => metric.Column)];

    /// <summary>The estimators that each other one is paired with in paired.csv: all, or of too many the first of each kind.</summary>
    public static List<string> BaselinesOf(Study study)
    {
        var names = study.EstimatorNames;
        return [.. names.Count <= Limits.FullyPaired ? names : names.DistinctBy(ModelSpec.KindOf).Take(Limits.FullyPaired)];
    }

    /// <summary>The most that a study can have.</summary>
    public static double CountOf(Study study)
    {
        var baselines = BaselinesOf(study).Count;
        double PairsAmong(int estimators) => Math.Min(estimators * (estimators - 1) / 2.0, (double)estimators * baselines);
        return study.Points.Sum(point => PairsAmong(point.Estimators.Length)) * study.Rule.CellsPerQuestion;
    }

    /// <summary>All of paired.csv, in memory that does not grow with it. It reads the trials twice, since the cells must be counted first.</summary>
    public static IEnumerable<IEnumerable<PairedDifference>> InPieces(StoredStudy stored)
    {
        var table = new PairedTable(stored.Measures);
        foreach (var piece in Pieces(stored))
        {
            table.Count(piece);
        }

        return Pieces(stored).SelectMany(table.RowsOf);
    }

    public void Count(PairedCell[] pairs)
    {
        foreach (var pair in pairs)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(cellsOfPair, (pair.Estimator, pair.Versus), out _)++;
        }
    }

    public int CellsOf(PairedCell pair) => cellsOfPair[(pair.Estimator, pair.Versus)];

    /// <summary>In runs that threads can format side by side. Their intervals are those of the study's revision.</summary>
    public IEnumerable<IEnumerable<PairedDifference>> RowsOf(PairedCell[] pairs) => pairs.Chunk(2000).Select(run => run
        .SelectMany(pair => pair.Differences(measures, CellsOf(pair), measures.Study.Settings.Revision))
        .Where(difference => !timings.Contains(difference.Metric)));

    private static IEnumerable<PairedCell[]> Pieces(StoredStudy stored)
    {
        var baselines = BaselinesOf(stored.Study);
        var cellsOfAPiece = Math.Max(1, PairsOfAPiece / (stored.Study.Estimators.Length * baselines.Count));
        foreach (var part in stored.WholeParts(stored.Measures))
        {
            var paired = new PairedDifferences(part.Series, stored.Measures, baselines);
            foreach (var cells in part.Cells.Chunk(cellsOfAPiece))
            {
                foreach (var trial in part.TrialsOf(cells))
                {
                    paired.Add(trial);
                }

                yield return paired.TakeResults();
            }
        }
    }
}
