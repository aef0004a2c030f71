using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;

namespace TopK.Studies;

/// <summary>Asks the models how large a study's trials are, so that the scheduler never has to.</summary>
public static class TrialSizer
{
    private const double BytesOfABrokenPair = 250;

    /// <summary>Fills in the sizes of each grid that states none.</summary>
    public static StudyDefinition WithSizes(StudyDefinition study)
    {
        if (study.Grids.All(grid => !grid.TrialBytes.IsEmpty))
        {
            return study;
        }

        var reweightings = Reweightings(study.Grids.SelectMany(grid => study.EstimatorsOf(grid)));
        Grid Sized(Grid grid) => grid with { TrialBytes = [.. TrialSizes.SizedCells(grid, study).Select(cell => PeakBytes(cell, study, reweightings))] };
        return study with { Grids = [.. study.Grids.Select(grid => grid.TrialBytes.IsEmpty ? Sized(grid) : grid)] };
    }

    public static int Reweightings(IEnumerable<ModelSpec> estimators) =>
        estimators.Distinct().Select(spec => Catalog.Estimators.BuiltIn(spec)?.View).Distinct().Count(view => view?.IsReweighted == true);

    /// <param name="cell">If it has no L, the study's largest is taken.</param>
    public static long PeakBytes(Cell cell, StudyDefinition study, int reweightings)
    {
        var load = GraphLoad.Of(cell, study);
        var ofPairs = GraphModel.PeakBytes(cell.N, load.PairChance, load.Adversary, reweightings);
        if (load.Sets.Count == 0)
        {
            return ofPairs;
        }

        var l = cell.L > 0 ? cell.L : LargestL(study);
        var breaksRankings = study.Grids.SelectMany(grid => study.EstimatorsOf(grid)).Any(spec => Catalog.Estimators.BuiltIn(spec) is null or BrokenMle);
        var brokenPairs = breaksRankings ? Math.Min(cell.N * (cell.N - 1.0), load.Sets.Sum(batch => batch.Entries * (batch.Size - 1))) / 2 : 0;
        return ofPairs + (long)Math.Min(1e18, load.Sets.Sum(batch => batch.PeakBytes(l, reweightings)) + BytesOfABrokenPair * brokenPairs);
    }

    /// <summary>A set counts as half its items, as a pair does.</summary>
    public static double ExpectedEdges(Cell cell) => GraphLoad.Of(cell, study: null).Edges;

    private static int LargestL(StudyDefinition study) =>
        (int)(study.Search?.Over == GridKeys.L ? study.Search.To : study.Grids.Max(grid => grid.Numbers(GridKeys.L).Max()));
}
