using TopK.Algorithms.Trials;

namespace TopK.Studies;

/// <summary>Asks the models how large a study's trials are, so that the scheduler never has to.</summary>
public static class TrialSizer
{
    /// <summary>The reader does this for every new definition. Those that the first release wrote have no sizes.</summary>
    public static void AddMissingSizes(StudyData study)
    {
        foreach (var grid in study.Grids.Where(grid => grid.TrialBytes.Count == 0))
        {
            grid.TrialBytes.AddRange(TrialSizes.SizedCells(grid, study).Select(PeakBytes));
        }
    }

    public static long PeakBytes(Cell cell) => GraphModel.PeakBytes(cell.N, cell.P, cell[GridKeys.Adversary].Identity);
}
