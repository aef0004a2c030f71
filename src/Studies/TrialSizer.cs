using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;

namespace TopK.Studies;

/// <summary>Asks the models how large a study's trials are, so that the scheduler never has to.</summary>
public static class TrialSizer
{
    /// <summary>The reader does this for every new definition. Those that the first release wrote have no sizes.</summary>
    public static void AddMissingSizes(StudyData study)
    {
        var unsized = study.Grids.Where(grid => grid.TrialBytes.Count == 0).ToList();
        if (unsized.Count == 0)
        {
            return;
        }

        var reweightings = Reweightings(study.Grids.SelectMany(grid => grid.EstimatorsIn(study)));
        foreach (var grid in unsized)
        {
            grid.TrialBytes.AddRange(TrialSizes.SizedCells(grid, study).Select(cell => PeakBytes(cell, reweightings)));
        }
    }

    public static int Reweightings(IEnumerable<string> estimators) =>
        estimators.Distinct().Select(spec => Catalog.Estimators.Find(spec)?.View).Distinct().Count(view => view?.IsReweighted == true);

    public static long PeakBytes(Cell cell, int reweightings) => GraphModel.PeakBytes(cell.N, cell.P, cell[GridKeys.Adversary].Identity, reweightings);
}
