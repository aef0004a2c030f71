using System.Diagnostics;
using TopK.Hosting.Clients;
using TopK.Reports.Replay;
using TopK.Reports.Trials;
using TopK.Studies.Ledger;
using TopK.WorkerNode;

namespace TopK.Cli.Commands;

/// <summary>What an older host misread has the identity of a right result, so only a replay can tell.</summary>
internal sealed class OlderPythonResults(IStudySource source, FileCache files, int threads, CancellationToken cancellation)
{
    private const int SampleSize = 30;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private bool hasReplayed;

    /// <exception cref="BadInputException">Code that the study still has now ranks a stored trial otherwise.</exception>
    public async Task CheckAsync(StudyDefinition study, StudyStatus status)
    {
        if (hasReplayed || !status.Runtimes.Contains(PythonHosts.Older))
        {
            return;
        }

        hasReplayed = true;
        using var journal = await source.OpenJournalAsync(study.Name, cancellation);
        var older = new StoredStudy(journal, cancellation, takes: batch => PythonHosts.IsOlder(batch.Runtimes));
        if (FirstDifference(older, series => UsesPythonOf(study, series)) is { Fresh.Series: var misread })
        {
            throw new BadInputException(
                $"An older topk stored results of '{study.Name}' that its Python does not give now: {misread.Estimator} at {misread.Cell}. "
                + "That version misread `false`, a sorted Series and global generators. "
                + "Any edit to the file, such as a comment, computes its models anew.");
        }
    }

    private static bool UsesPythonOf(StudyDefinition study, SeriesKey series)
    {
        var used = series.Files.Select(study.FileWith).ToList();
        return used.TrueForAll(file => file is not null) && used.Exists(file => file!.IsPython());
    }

    /// <summary>Only the top K counts, since another NumPy may change the last digits.</summary>
    private Replayed? FirstDifference(StoredStudy stored, Func<SeriesKey, bool> isWanted)
    {
        var clock = Stopwatch.StartNew();
        BatchResult Compute(Batch batch) => BatchRunner.Run(batch, files, threads, cancellation);
        return TrialReplay.Sample(stored.Trials().Where(row => isWanted(row.Series.Key)), SampleSize, new(1))
            .TakeWhile(_ => clock.Elapsed < Patience)
            .SelectMany(trial => TrialReplay.Run(stored, trial.Cell, trial.Replicate, Compute, isWanted))
            .Where(each => each is { Fresh.Status: < TrialStatus.Failed, Stored.Status: < TrialStatus.Failed })
            .FirstOrDefault(each => each.Fresh.Accuracy != each.Stored!.Value.Accuracy);
    }
}
