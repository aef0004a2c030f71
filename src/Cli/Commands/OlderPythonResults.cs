using System.Diagnostics;
using TopK.Coordinator.Storage;
using TopK.Reports.Replay;
using TopK.Reports.Trials;
using TopK.WorkerNode;

namespace TopK.Cli.Commands;

/// <summary>Releases before 0.3.0 misread some Python. What they stored has the identity of a right result, so only a replay can tell.</summary>
internal static class OlderPythonResults
{
    // The host states it among the runtimes of every result.
    private const string PresentHost = "python_host 2";
    private const int SampleSize = 30;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <exception cref="BadInputException">The study's code now ranks a stored trial otherwise.</exception>
    public static void Check(Store store, StudyData study, FileCache files, int threads, CancellationToken cancellation)
    {
        if (!study.Files.Any(Projects.IsPython) || store.FixedSettingsOf(study.Name) is null)
        {
            return;
        }

        using var journal = store.OpenJournal(study.Name);
        var outline = journal.ReadLedger().Outline;
        var isAllOlder = outline.Runtimes.Count > 0 && !outline.Runtimes.Contains(PresentHost);
        var isUnedited = outline.Study.Data.Files.All(file => study.FileWith(file.Id) is not null);
        if (isAllOlder && isUnedited && FirstDifference(new(journal, cancellation), files, threads, cancellation) is { } differing)
        {
            throw new BadInputException(
                $"An older topk stored results of '{study.Name}' that its Python does not give now: {differing.Fresh.Series.Estimator} at "
                + $"{differing.Fresh.Series.Cell}. That version misread `false`, a sorted Series and global generators. "
                + "Any edit to the file, such as a comment, computes its models anew.");
        }
    }

    /// <summary>Only the top K counts, since another NumPy may change the last digits.</summary>
    private static Replayed? FirstDifference(StoredStudy stored, FileCache files, int threads, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        return TrialReplay.Sample(stored, SampleSize, new(1))
            .TakeWhile(_ => clock.Elapsed < Patience)
            .SelectMany(trial => TrialReplay.Run(stored, trial.Cell, trial.Replicate, batch => BatchRunner.Run(batch, files, threads, cancellation)))
            .Where(each => each is { Fresh.Status: < TrialStatus.Failed, Stored.Status: < TrialStatus.Failed })
            .FirstOrDefault(each => each.Fresh.Accuracy != each.Stored!.Value.Accuracy);
    }
}
