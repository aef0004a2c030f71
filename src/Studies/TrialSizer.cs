using TopK.Algorithms.Models;
using TopK.Algorithms.Trials;

namespace TopK.Studies;

/// <summary>Asks the models how large a study's trials are, so that the scheduler never has to.</summary>
public static class TrialSizer
{
    /// <summary>Fills in the sizes of each grid that states none.</summary>
    public static StudyDefinition WithSizes(StudyDefinition study)
    {
        if (study.Grids.All(grid => !grid.TrialBytes.IsEmpty))
        {
            return study;
        }

        var reweightings = Reweightings(study.Grids.SelectMany(grid => study.EstimatorsOf(grid)));
        Grid Sized(Grid grid) => grid with { TrialBytes = [.. TrialSizes.SizedCells(grid, study).Select(cell => PeakBytes(cell, reweightings))] };
        return study with { Grids = [.. study.Grids.Select(grid => grid.TrialBytes.IsEmpty ? Sized(grid) : grid)] };
    }

    public static int Reweightings(IEnumerable<ModelSpec> estimators) =>
        estimators.Distinct().Select(spec => Catalog.Estimators.BuiltIn(spec)?.View).Distinct().Count(view => view?.IsReweighted == true);

    public static long PeakBytes(Cell cell, int reweightings) =>
        GraphModel.PeakBytes(cell.N, cell.P, AsBuiltIn(cell.Model(GridKeys.Adversary)), reweightings);

    public static double ExpectedEdges(int n, decimal p, ModelSpec adversary) => GraphModel.ExpectedEdges(n, p, AsBuiltIn(adversary));

    /// <summary>A user's adversary is taken to add nothing.</summary>
    private static string AsBuiltIn(ModelSpec adversary) => adversary.IsBuiltIn ? adversary.Text : GridKeys.Adversary.Default!;
}
