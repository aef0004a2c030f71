using TopK.Coordinator.Scheduling;
using TopK.WorkerNode;

namespace TopK.Tests.Simulation;

/// <summary>The real scheduler, with workers that never fail, and studies whose trials take from a blink to a minute.</summary>
public class FairShareTests
{
    [Fact]
    public void Busy_studies_get_their_weighted_shares_and_none_waits_long()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var cluster = new Cluster(seed, workers: random.GetItems([1, 3], 1)[0], threads: random.GetItems([1, 2, 4], 1)[0]);
            var studies = Enumerable.Range(0, random.Next(2, 6))
                .Select(index => (Name: $"s{index}", Priority: random.GetItems([1, 1, 2, 3], 1)[0], Seconds: random.GetItems([0.05, 0.3, 5, 60], 1)[0]))
                .ToList();
            foreach (var (name, priority, seconds) in studies)
            {
                cluster.Submit(name, $"priority: {priority}, trials: 1e8, grid: {{n: 9, p: 1, L: 1, k: 1, delta: 1}}", seconds);
                cluster.RunFor(100 * random.NextDouble());
            }

            cluster.RunFor(600);
            cluster.Started.Clear();
            var slowest = Math.Max(1, studies.Max(study => study.Seconds));
            cluster.RunFor(Math.Max(1000, 200 * slowest));

            foreach (var (name, priority, _) in studies)
            {
                var own = cluster.Started.FindAll(batch => batch.Study == name);
                var (share, due) = (own.Sum(batch => batch.Seconds) / cluster.Started.Sum(batch => batch.Seconds), priority / (double)studies.Sum(study => study.Priority));
                Assert.True(Math.Abs((share / due) - 1) < 0.1, $"Seed {seed}: {name} has {share:F3} of the time, and is due {due:F3}.");
                Assert.InRange(own.Zip(own.Skip(1), (before, after) => after.At - before.At).Max(), 0, 3 * slowest / due);
                Assert.Equal(due, cluster.StatusOf(name).Share, 0.12);
            }
        }
    }

    [Fact]
    public void A_small_study_does_not_wait_for_a_slow_trial_before_each_of_its_batches()
    {
        var cluster = new Cluster(seed: 0, workers: 1, threads: 2);
        foreach (var name in new[] { "slow", "slower" })
        {
            cluster.Submit(name, "trials: 1000, grid: {n: 9, p: 1, L: 1, k: 1, delta: 1}", secondsPerFit: 5);
            cluster.RunFor(7);
        }

        cluster.Submit("small", "trials: 100, grid: {n: {from: 10, to: 29, step: 1}, p: [0.5, 0.7], L: 1, k: 1, delta: 1}", secondsPerFit: 0.0002);
        cluster.RunFor(8);

        Assert.Equal(StudyState.Finished, cluster.StatusOf("small").State);
    }

    [Fact]
    public void A_new_priority_holds_at_once_and_takes_back_no_batch()
    {
        const string Keys = "trials: 1e6, grid: {n: 9, p: 1, L: 1, k: 1, delta: 1}";
        var cluster = new Cluster(seed: 0, workers: 1, threads: 2);
        cluster.Submit("s", Keys, secondsPerFit: 60);
        cluster.RunFor(10);
        var before = cluster.StatusOf("s");

        cluster.Submit("s", $"priority: 3, {Keys}", secondsPerFit: 60);
        cluster.RunFor(10);

        Assert.Equal((3, before.Fingerprint, 2), (cluster.StatusOf("s").Priority, cluster.StatusOf("s").Fingerprint, cluster.Started.Count));
    }

    private sealed class Cluster
    {
        private readonly World world;
        private readonly Scheduler scheduler = new(new(), epoch: 1, []);
        private readonly Dictionary<string, SoundWorker> workers = [];
        private readonly Dictionary<string, double> secondsPerFit = [];

        public Cluster(int seed, int workers, int threads)
        {
            world = new(seed);
            foreach (var name in Enumerable.Range(0, workers).Select(index => $"w{index}"))
            {
                this.workers[name] = new(this, new(name, name, threads, MemoryBytes: 1 << 30));
            }

            world.Every(0.5, () => CarryOut(scheduler.Tick(Now)));
        }

        public List<(string Study, double At, double Seconds)> Started { get; } = [];

        private Moment Now => new(world.Now);

        public void Submit(string name, string keys, double secondsPerFit)
        {
            this.secondsPerFit[name] = secondsPerFit;
            CarryOut(scheduler.Control(StudyOf($"{{name: {name}, estimators: mle, metrics: exact, {keys}}}").AsSubmission(), this, Now));
        }

        public void RunFor(double seconds) => world.RunUntil(world.Now + seconds, () => false);

        public StudyStatus StatusOf(string name) => scheduler.Control(new() { Status = name }, this, Now).OfType<Reply>().Single().Message.Studies[0];

        private bool CarryOut(Effect[] effects)
        {
            foreach (var effect in effects)
            {
                if (effect is Send send)
                {
                    world.Send(send.Message, workers[send.Worker].Receive);
                }
                else if (effect is Append append)
                {
                    world.After(0.002, () => CarryOut(scheduler.Stored(append.Study, Now)));
                }
            }

            return true;
        }

        private sealed class SoundWorker : IWorkerOutputs
        {
            private readonly Cluster cluster;
            private readonly WorkerSession session;
            private readonly List<Batch> waiting = [];
            private int idleThreads;

            public SoundWorker(Cluster cluster, WorkerIdentity identity)
            {
                (this.cluster, session, idleThreads) = (cluster, new(identity, this, new()), identity.Threads);
                cluster.world.Every(1, () =>
                {
                    session.Report();
                    return true;
                });
            }

            private double Now => cluster.world.Now;

            public void Receive(Google.Protobuf.IMessage message)
            {
                switch (message)
                {
                    case Batch batch:
                        session.Accept(batch, Now);
                        break;
                    case Orders orders:
                        session.Obey(orders, Now);
                        break;
                    case Acknowledgement acknowledgement:
                        session.Acknowledge(acknowledgement.BatchId);
                        break;
                }
            }

            void IWorkerOutputs.Send(Google.Protobuf.IMessage toCoordinator) => cluster.world.After(0.003, () => cluster.CarryOut(toCoordinator is BatchResult result
                ? cluster.scheduler.Record(result, cluster.Now)
                : cluster.scheduler.Hear((WorkerReport)toCoordinator, cluster.Now)));

            void IWorkerOutputs.Start(Batch batch)
            {
                waiting.Add(batch);
                FillThreads();
            }

            void IWorkerOutputs.Cancel(ulong batchId) => idleThreads += 1 - waiting.RemoveAll(batch => batch.Id == batchId);

            private void FillThreads()
            {
                for (; idleThreads > 0 && waiting is [var batch, ..]; idleThreads--)
                {
                    waiting.RemoveAt(0);
                    var result = Synthetic.Result(batch, (_, _, _) => true, cluster.secondsPerFit[batch.Study]);
                    cluster.Started.Add((batch.Study, Now, result.FitSeconds));
                    cluster.world.After(result.FitSeconds, () =>
                    {
                        idleThreads++;
                        session.Finish(result, Now);
                        FillThreads();
                    });
                }
            }
        }
    }
}
