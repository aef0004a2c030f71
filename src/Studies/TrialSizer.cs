using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;

namespace TopK.Studies;

/// <summary>Asks the models how large a study's trials are, so that the scheduler never has to.</summary>
public static class TrialSizer
{
    private const double BytesOfABrokenPair = 250, BytesOfASampledPair = 400;

    /// <summary>Fills in the sizes of each grid that states none.</summary>
    public static StudyDefinition WithSizes(StudyDefinition study)
    {
        if (study.Grids.All(grid => !grid.TrialBytes.IsEmpty))
        {
            return study;
        }

        var reweightings = Reweightings(study.Grids.SelectMany(grid => study.EstimatorsOf(grid)));
        Grid Sized(Grid grid)
        {
            var largest = Largest(study, [grid]);
            return grid with { TrialBytes = [.. TrialSizes.SizedCells(grid, study).Select(cell => PeakBytes(cell, study, reweightings, largest))] };
        }

        return study with { Grids = [.. study.Grids.Select(grid => grid.TrialBytes.IsEmpty ? Sized(grid) : grid)] };
    }

    public static bool SeesOnlyBaseGraph(ModelSpec estimator) => Catalog.Estimators.BuiltIn(estimator)?.View == GraphView.Original;

    public static int Reweightings(IEnumerable<ModelSpec> estimators) =>
        estimators.Distinct().Select(spec => Catalog.Estimators.BuiltIn(spec)?.View).Distinct().Count(view => view?.IsReweighted == true);

    /// <param name="cell">If it is only a graph setting, <paramref name="largest"/> stands for its L and its budget.</param>
    public static long PeakBytes(Cell cell, StudyDefinition study, int reweightings, (int L, int Budget) largest = default)
    {
        var load = GraphLoad.Of(cell, study);
        var ofPairs = GraphModel.PeakBytes(cell.N, load.PairChance, load.Adversary, reweightings);
        var budget = cell.L > 0 ? cell.Budget : largest.Budget;
        ofPairs += (long)(BytesOfASampledPair * Math.Min(budget, cell.N * (cell.N - 1.0) / 2));
        if (load.Sets.Count == 0)
        {
            return ofPairs;
        }

        var l = cell.L > 0 ? cell.L : largest.L;
        var breaksRankings = study.Grids.SelectMany(grid => study.EstimatorsOf(grid)).Any(spec => Catalog.Estimators.BuiltIn(spec) is null or BrokenMle);
        var brokenPairs = breaksRankings ? Math.Min(cell.N * (cell.N - 1.0), load.Sets.Sum(batch => batch.Entries * (batch.Size - 1))) / 2 : 0;
        return ofPairs + (long)Math.Min(1e18, load.Sets.Sum(batch => batch.PeakBytes(l, reweightings)) + BytesOfABrokenPair * brokenPairs);
    }

    /// <summary>A set counts as half its items, as a pair does.</summary>
    public static double ExpectedEdges(Cell cell) => GraphLoad.Of(cell, study: null).Edges;

    public static (int L, int Budget) Largest(StudyDefinition study, IReadOnlyList<Grid> grids)
    {
        int Of(NumberKey key) => (int)(study.Search?.Over == key ? study.Search.To : grids.Max(grid => grid.Numbers(key).Max()));
        return (Of(GridKeys.L), Of(GridKeys.Budget));
    }
}
