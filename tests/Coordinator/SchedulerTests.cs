using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;

namespace TopK.Tests.Coordinator;

public class SchedulerTests
{
    private readonly Dictionary<string, List<Batch>> held = [];
    private readonly Dictionary<string, WorkerReport> reports = [];
    private readonly List<Append> unwritten = [];
    private readonly List<Effect> effects = [];
    private Scheduler scheduler = new(new(), 1, []);
    private bool isJournalAway;
    private bool isErasingSlow;
    private double now;

    [Fact]
    public void One_graph_with_many_cells_fills_every_worker()
    {
        Array.ForEach(["a", "b", "c", "d"], name => Join(name, threads: 2));
        Submit("s", trials: 1, grid: "n: 10, L: {from: 1, to: 64, step: 1}");

        Assert.All(held.Values, batches => Assert.Equal([8, 8], batches.Select(batch => batch.Cells.Count)));
    }

    [Theory]
    [InlineData("n: {from: 10, to: 109, step: 1}, L: 1, adversary: [none, two-cliques, band]", 12)]
    [InlineData("n: 10, L: {from: 1, to: 200, step: 1}, scores: [two-level, linear, three-level]", 1)]
    public void The_first_few_batches_touch_every_curve(string grid, int batches)
    {
        Join("a");
        Submit("s", trials: 100, grid);

        var cells = Enumerable.Range(0, batches).SelectMany(_ => Finish("a").Cells).Select(task => Cell.From(task.Cell));

        Assert.Equal(3, cells.CountBy(cell => (cell.Adversary, cell.Scores)).Count(curve => curve.Value >= 3));
    }

    [Fact]
    public void Batches_start_small_grow_to_a_second_and_are_capped_in_size()
    {
        Join("a");
        Submit("s", trials: 1_000_000);

        Assert.Equal([1, 8, 8, 64, 64, 100, 100], Enumerable.Range(0, 7).Select(_ => Finish("a", secondsPerFit: 0.00999).Count));
        Assert.Equal(8192, Enumerable.Range(0, 40).Max(_ => Finish("a", secondsPerFit: 1e-6).Count));
    }

    [Fact]
    public void In_a_large_cluster_batches_grow_longer()
    {
        Join("a", threads: 300);
        Submit("s", trials: 10_000_000);

        Assert.Equal(300, Enumerable.Range(0, 1500).Max(_ => Finish("a", secondsPerFit: 0.00999).Count));
    }

    [Fact]
    public void Studies_share_the_threads_evenly_whichever_came_first()
    {
        Join("a", threads: 6);
        Submit("first", trials: 100_000);
        Submit("second", trials: 100_000);
        Submit("third", trials: 100_000);

        string ServeForASecond()
        {
            Pass(1);
            return Finish("a").Study;
        }

        var served = Enumerable.Range(0, 300).Select(_ => ServeForASecond()).Skip(30).CountBy(study => study).ToList();

        Assert.Equal(3, served.Count);
        Assert.All(served, study => Assert.InRange(study.Value, 85, 95));
    }

    [Fact]
    public void A_journal_that_is_away_stops_the_flow_and_nothing_is_acknowledged()
    {
        Join("a", threads: 2);
        Submit("s", trials: 100_000);
        isJournalAway = true;

        var finished = 0;
        for (; held["a"].Count > 0 && finished < 100; finished++)
        {
            Finish("a");
        }

        Assert.InRange(finished, 2, 8);
        Assert.DoesNotContain(effects, effect => effect is Send { Message: Acknowledgement });
        isJournalAway = false;
        Pass(1);
        Assert.Equal(finished, effects.Count(effect => effect is Send { Message: Acknowledgement }));
        Assert.NotEmpty(held["a"]);
    }

    [Fact]
    public void Work_stays_within_a_window_of_the_oldest_unfinished_batch()
    {
        scheduler = new(new() { Window = 50 }, 1, []);
        Join("slow");
        Submit("s", trials: 1000);
        Join("fast");

        while (held["fast"].Count > 0)
        {
            Finish("fast");
        }

        Assert.InRange(Status("s").TrialsDone, 1, 49);
    }

    [Fact]
    public void A_batch_is_taken_back_when_later_orders_arrived_without_it_and_not_because_reports_are_old()
    {
        Join("a");
        Submit("s", trials: 1);
        held["a"].Clear();

        Pass(8);
        Assert.DoesNotContain(effects, effect => effect is BatchRetried);

        reports["a"].Answered = effects.OfType<Send>().Select(send => send.Message).OfType<Orders>().Last().Sequence;
        Pass(1);
        Assert.Single(held["a"]);
    }

    [Fact]
    public void A_leaving_worker_hands_its_work_back_at_once()
    {
        Join("a");
        Submit("s", trials: 1);
        Join("b");
        var batch = held["a"].Single();

        held["a"].Clear();
        reports["a"].Leaving = true;
        Pass(1);

        Assert.Equal([batch], held["b"]);
    }

    [Fact]
    public void A_stalled_worker_cannot_hold_up_the_end()
    {
        Join("stalled");
        Submit("s", trials: 1);
        Join("stalled too");
        Pass(1);
        Join("b");

        Pass(35);
        Finish("b");
        Pass(1);

        Assert.Equal(StudyState.Finished, Status("s").State);
        Assert.Empty(held["stalled"]);
    }

    [Fact]
    public void A_trial_that_kills_workers_is_set_aside_alone_and_the_next_run_tries_it_again()
    {
        Submit("s", trials: 200, grid: "n: 10, L: [1, 2, 3]");

        var deaths = RunKilling(batch => batch.From <= 77 && 77 < batch.From + batch.Count && batch.Cells.Any(task => Cell.From(task.Cell).L == 2));

        var (status, problem) = (Status("s"), Status("s").Problems.Single());
        Assert.Equal((599, 0, 1), (status.TrialsDone, status.TrialsFailed, status.TrialsSetAside));
        Assert.Equal((2, 77, 1), (Cell.From(problem.Cell).L, problem.Replicate, problem.Count));
        Assert.Contains("3 workers in turn failed while running this trial alone", problem.Cause, StringComparison.Ordinal);
        Assert.InRange(deaths, 5, 9);

        Submit("s", trials: 200, grid: "n: 10, L: [1, 2, 3]");
        RunKilling(_ => false);
        Assert.Equal((600, 0), (Status("s").TrialsDone, Status("s").Problems.Count));
    }

    [Fact]
    public void A_setting_in_which_every_trial_kills_is_given_up_and_the_others_finish()
    {
        Submit("s", trials: 500, grid: "n: [10, 20], L: 1");

        var deaths = RunKilling(batch => Cell.From(batch.Cells[0].Cell).N == 20);

        Assert.Equal((500, 500), (Status("s").TrialsDone, Status("s").TrialsSetAside));
        Assert.InRange(deaths, 15, 40);
    }

    [Fact]
    public void Work_that_fits_no_worker_waits_with_its_reason_and_is_then_set_aside()
    {
        Submit("s", trials: 3, grid: "n: 500, L: 1");
        Assert.Equal((StudyState.Waiting, "no worker is connected"), (Status("s").State, Status("s").Reason));
        Assert.True(Status("s").BacklogSeconds > 0);

        Join("small", megabytes: 100);
        Assert.Equal("a trial at n=500, p=1 needs about 500 MB, and the largest worker has 100 MB", Status("s").Reason);

        Pass(62);
        Assert.Equal((StudyState.Finished, 3), (Status("s").State, Status("s").TrialsSetAside));
        Assert.Empty(held["small"]);
    }

    [Fact]
    public void A_worker_runs_only_as_many_batches_at_once_as_fit_its_memory()
    {
        Join("a", threads: 8, megabytes: 1100);
        Submit("s", trials: 30, grid: "n: 500, L: 1");
        Assert.Equal(2, held["a"].Count);
    }

    [Fact]
    public void A_study_of_large_trials_is_not_starved_by_one_of_small_trials()
    {
        Join("a", threads: 4, megabytes: 505);
        Submit("small", trials: 100_000);
        Submit("large", trials: 100_000, grid: "n: 500, L: 1");

        Assert.Equal(["large", "small"], Enumerable.Range(0, 40).Select(_ => Finish("a").Study).Skip(20).Distinct().Order());
    }

    [Fact]
    public void A_worker_from_before_named_values_is_refused_with_the_reason()
    {
        Ask(StudyOf("{name: s, revision: 1, trials: 3, grid: {n: 9, p: 1, L: 1, k: 1, delta: 1}}").AsSubmission());
        Join("old", abilities: [.. Abilities.OfThisRelease.Remove(Abilities.NamedValues)]);
        Pass(1);

        Assert.Empty(held["old"]);
        var orders = effects.OfType<Send>().Select(send => send.Message).OfType<Orders>().Last();
        Assert.Contains("older than topk 0.3.0", orders.Refusal, StringComparison.Ordinal);
        Assert.Equal(orders.Refusal, Ask(new() { Status = "" }).Workers.Single().Refusal);
    }

    [Theory]
    [InlineData("future:size=3", "adversary=future", "adversary=future:size")]
    [InlineData("hubs:count=2:shape=3", "adversary=hubs:shape")]
    public void A_study_waits_for_a_worker_that_has_its_models_and_the_others_go_on(string adversary, params string[] abilities)
    {
        var study = StudyOf("{name: new, revision: 1, trials: 9, grid: {n: 10, p: 1, L: 1, k: 1, delta: 1}}").ToData();
        study.Grids[0].Keys.Single(key => key.Name == "adversary").Values[0] = adversary;
        Join("old", threads: 4);
        Ask(new() { Submit = study });
        Submit("s", trials: 2);
        Pass(70);

        Assert.Equal(["s"], held["old"].Select(batch => batch.Study).Distinct());
        Assert.Equal((StudyState.Waiting, 0), (Status("new").State, Status("new").TrialsSetAside));
        Assert.StartsWith($"no connected worker has {abilities[0]}.", Status("new").Reason, StringComparison.Ordinal);
        Join("newer", abilities: [.. Abilities.OfThisRelease, .. abilities]);
        Assert.Equal("new", held["newer"][0].Study);
    }

    [Fact]
    public void The_backlog_is_the_work_that_a_connected_worker_may_run_or_all_of_it_while_there_is_none()
    {
        Submit("s", trials: 100, grid: "n: [10, 1000], L: 1");
        var whole = Status("s").BacklogSeconds;

        Join("old", abilities: [Abilities.NamedValues]);
        var withAnOldWorker = Status("s").BacklogSeconds;
        Join("small", megabytes: 100);
        var withASmallWorker = Status("s").BacklogSeconds;
        Join("large");

        Assert.Equal([2, 0, 1, 2], [whole, withAnOldWorker, withASmallWorker, Status("s").BacklogSeconds]);
    }

    [Fact]
    public void A_result_for_a_deleted_study_cannot_enter_its_successor()
    {
        Join("a");
        Submit("s", trials: 1);
        var late = held["a"].Single();
        Ask(new() { Delete = "s" });
        Submit("s", trials: 1, seed: 2);

        CarryOut(scheduler.Record(Synthetic.Result(late, (_, _, _) => true), new(now)));

        Assert.Equal(0, Status("s").TrialsDone);
    }

    [Theory]
    [InlineData("nothing", true)]
    [InlineData("a delete", false)]
    [InlineData("a delete, and the same name with another seed", false)]
    [InlineData("a definition without its cell", false)]
    [InlineData("its result from another worker", false)]
    public void A_batch_from_before_a_restart_runs_only_while_it_is_wanted(string change, bool isKept)
    {
        Join("a");
        Submit("s", trials: 1);
        var (inherited, ledger) = (held["a"].Single(), new StudyLedger());
        effects.OfType<Append>().SelectMany(append => append.Records).ToList().ForEach(ledger.Apply);
        scheduler = new(new(), epoch: 2, [new("s", ledger)]);
        Pass(1);

        if (change.StartsWith("a delete", StringComparison.Ordinal))
        {
            Ask(new() { Delete = "s" });
        }

        Action next = change switch
        {
            "a delete, and the same name with another seed" => () => Submit("s", trials: 1, seed: 2),
            "a definition without its cell" => () => Submit("s", trials: 1, grid: "n: 10, L: 2"),
            "its result from another worker" => () => CarryOut(scheduler.Record(Synthetic.Result(inherited, (_, _, _) => true), new(now))),
            _ => () => Status("s"),
        };
        if (change != "a delete")
        {
            next();
        }

        Submit("later", trials: 1);
        Pass(1);
        Assert.Equal(isKept, held["a"].Contains(inherited));
        Assert.Equal(isKept, !held["a"].Exists(batch => batch != inherited));
    }

    [Fact]
    public void A_slow_delete_is_answered_in_time_may_be_repeated_and_holds_its_name_until_it_ends()
    {
        Submit("s", trials: 1);
        isErasingSlow = true;
        CarryOut(scheduler.Control(new() { Delete = "s" }, "first", new(now)));
        CarryOut(scheduler.Control(new() { Delete = "s" }, "again", new(now)));

        Pass(2);

        Assert.Equal(["first", "again"], effects.OfType<Reply>().Where(reply => reply.Message is { Verdict: Verdict.Done, IsErasing: true }).Select(reply => reply.Client));
        Assert.Equal(Verdict.NotFound, Ask(new() { Status = "s" }).Verdict);
        Assert.Equal(Verdict.Unavailable, Submit("s", trials: 1).Verdict);
        CarryOut(scheduler.Erased("s", new(now)));
        Assert.Equal(Verdict.Done, Submit("s", trials: 1, seed: 2).Verdict);
    }

    [Fact]
    public void A_malformed_result_is_not_stored()
    {
        Join("a");
        Submit("s", trials: 1);
        var result = Synthetic.Result(held["a"].Single(), (_, _, _) => true);
        result.Cells[0].Series[0].Hits.Clear();

        Assert.DoesNotContain(scheduler.Record(result, new(now)), effect => effect is Append);
    }

    [Theory]
    [InlineData("a size too few", "does not state the size")]
    [InlineData("no sampling", "how many trials")]
    [InlineData("p is not a number", "for 'p'")]
    [InlineData("n is negative", "for 'n'")]
    [InlineData("no adversary", "for 'adversary'")]
    [InlineData("too many cells", "100,000 cells")]
    [InlineData("a key of a later release", "the key 'future', which needs a newer release")]
    [InlineData("no settings", "fixed settings")]
    public void A_definition_that_no_reader_made_is_refused_and_not_stored(string defect, string message)
    {
        var study = StudyOf("{revision: 1, trials: 1, grid: {n: [10, 20], p: 1, L: 1, k: 1, delta: 1}}").ToData();
        var grid = study.Grids[0];
        Google.Protobuf.Collections.RepeatedField<string> Values(string name) => grid.Keys.Single(key => key.Name == name).Values;
        Action spoil = defect switch
        {
            "a size too few" => () => grid.TrialBytes.RemoveAt(0),
            "no sampling" => study.ClearSampling,
            "p is not a number" => () => Values("p")[0] = "x",
            "n is negative" => () => Values("n")[0] = "-1",
            "no adversary" => () => Values("adversary")[0] = "",
            "a key of a later release" => () => grid.Keys.Add(new NamedValues { Name = "future", Values = { "1" } }),
            "too many cells" => () => Values("L").AddRange(Enumerable.Range(2, 60_000).Select(l => $"{l}")),
            _ => () => study.FixedSettings = null,
        };
        spoil();

        var reply = Ask(new() { Submit = study });

        Assert.Equal(Verdict.Refused, reply.Verdict);
        Assert.Contains(message, reply.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(effects, effect => effect is Append);
    }

    /// <summary>Runs the study to its end on one worker after another, and returns how many died.</summary>
    private int RunKilling(Func<Batch, bool> kills)
    {
        var deaths = 0;
        for (Join("w0", threads: 4); Status("s").State != StudyState.Finished; Pass(1))
        {
            var worker = $"w{deaths}";
            if (held[worker].Take(4).Any(kills))
            {
                reports.Remove(worker);
                Pass(11);
                Join($"w{++deaths}", threads: 4);
            }
            else if (held[worker].Count > 0)
            {
                Finish(worker);
            }

            Assert.InRange(now, 0, 5000);
        }

        reports.Clear();
        Pass(11);
        return deaths;
    }

    private void Join(string name, int threads = 1, int megabytes = 100_000, string[] abilities = null)
    {
        held[name] = [];
        reports[name] = new() { Worker = name, Name = name, Threads = threads, MemoryBytes = megabytes * 1_000_000L, Abilities = { abilities ?? [.. Abilities.OfThisRelease] } };
        Report(name);
    }

    private void Report(string name)
    {
        var report = reports[name].Clone();
        report.Sequence = effects.Count + 1;
        report.Held.AddRange(held[name].Select(batch => batch.Summarise(new() { Id = batch.Id })));
        CarryOut(scheduler.Hear(report, new(now)));
    }

    private void Pass(int seconds)
    {
        for (var end = now + seconds; now < end;)
        {
            now++;
            reports.Keys.ToList().ForEach(Report);
            CarryOut(scheduler.Tick(new(now)));
            scheduler.CheckInvariants();
        }
    }

    private Batch Finish(string worker, double secondsPerFit = 0.01)
    {
        var batch = held[worker][0];
        held[worker].RemoveAt(0);
        var result = Synthetic.Result(batch, (_, _, _) => true, secondsPerFit);
        result.Worker = worker;
        CarryOut(scheduler.Record(result, new(now)));
        return batch;
    }

    private ControlReply Submit(string name, int trials, string grid = "n: 10, L: 1", int seed = 1) =>
        Ask(StudyOf($"{{name: {name}, seed: {seed}, trials: {trials}, estimators: mle, grid: {{{grid}, p: 1, k: 1, delta: 1}}}}", bytesPerItem: 1_000_000).AsSubmission());

    private StudyStatus Status(string name) => Ask(new() { Status = name }).Studies[0];

    private ControlReply Ask(ControlRequest request)
    {
        CarryOut(scheduler.Control(request, request, new(now)));
        return effects.OfType<Reply>().Last(reply => ReferenceEquals(reply.Client, request)).Message;
    }

    private void CarryOut(Effect[] step)
    {
        effects.AddRange(step);
        unwritten.AddRange(step.OfType<Append>());
        foreach (var send in step.OfType<Send>().Where(send => held.ContainsKey(send.Worker)))
        {
            held[send.Worker].AddRange(send.Message is Batch batch ? [batch] : []);
            held[send.Worker].RemoveAll(batch => send.Message is Orders orders && orders.Cancel.Contains(batch.Id));
        }

        step.OfType<MarkDeleted>().ToList().ForEach(mark => CarryOut(scheduler.Marked(mark.Study, new(now))));
        step.OfType<Erase>().Where(_ => !isErasingSlow).ToList().ForEach(erase => CarryOut(scheduler.Erased(erase.Study, new(now))));
        while (!isJournalAway && unwritten is [var append, ..])
        {
            unwritten.RemoveAt(0);
            CarryOut(scheduler.Stored(append.Study, new(now)));
        }
    }
}
