using TopK.Reports;
using TopK.Studies.Keys;
using TopK.WorkerNode;

namespace TopK.Hosting;

/// <summary>Starting the journal keeps one core busy for seconds. Meanwhile another compiles the kernels and loads the plotting code.</summary>
public static class WarmUp
{
    public static void Start(StudyDefinition study, bool computesHere)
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
                var settings = study.Settings with { Reweight = study.Settings.Reweight with { MaxRounds = 2 } };
                var cell = Cell.From(new() { Keys = "n=24,p=0.2,L=10,delta=1,k=2,adversary=two-cliques" });
                var kinds = study.EstimatorsOf(study.Grids[0]).Where(spec => spec.IsBuiltIn).Select(spec => spec.Kind).Distinct();
                var batch = Batches.OfReplicate(new() { Name = "warm-up", Settings = settings }, 0, (cell, kinds.Select(GridKeys.Estimator.Model)));
                batch.FixedSettings.Schedule = "certified";
                BatchRunner.Run(batch, new(), threads: 1, CancellationToken.None);
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }
}
