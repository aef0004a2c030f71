using TopK.Reports;
using TopK.WorkerNode;

namespace TopK.Hosting;

/// <summary>Starting the journal keeps one core busy for seconds. Meanwhile another compiles the kernels and loads the plotting code.</summary>
public static class WarmUp
{
    public static void Start(StudyData study, bool computesHere)
    {
        if (!computesHere || Environment.ProcessorCount == 1)
        {
            return;
        }

        // A failure here will happen again where it matters, and be reported there.
        _ = Task.Factory.StartNew(
            () =>
            {
                ReportFolder.WarmUp();
                var settings = study.FixedSettings.Clone();
                (settings.Schedule, settings.MaxRounds) = ("certified", 2);
                var cell = new CellData { Keys = "n=24,p=0.2,L=10,delta=1,k=2,adversary=two-cliques" };
                var builtIn = study.Grids[0].EstimatorsIn(study).Where(spec => Specs.FileOf(spec) is null).Select(Specs.KindOf).Distinct();
                var batch = Batches.OfReplicate(new() { FixedSettings = settings }, 0, (Cell.From(cell), builtIn));
                BatchRunner.Run(batch, new(), threads: 1, CancellationToken.None);
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }
}
