using TopK.Algorithms.Numerics;
using TopK.Tests.Reports;
using TopK.WorkerNode;

namespace TopK.Tests.Studies;

public class MergeTests
{
    private const string Cells = "grid: {n: 12, p: 0.6, k: 2, delta: 1, adversary: hubs, L: ";

    public static TheoryData<string> Changes => [.. Tamperings.Keys];

    private static Dictionary<string, Action<BatchResult, SeriesResults>> Tamperings { get; } = new()
    {
        ["items of the top K"] = (_, series) => series.Hits[0] ^= 1,
        ["status"] = (_, series) => series.Status[0] = series.Status[0] == TrialStatus.Ok ? TrialStatus.NoMle : TrialStatus.Ok,
        ["l2"] = (result, series) => series.Values[result.Count] = Math.BitIncrement(series.Values[result.Count]),
        ["rounds"] = (result, series) => result.Graphs[series.Graph].Rounds[0]++,
        ["estimate"] = (_, series) => series.Estimates[0].Scores[3] += 1,
    };

    [Theory]
    [InlineData("trials: 30")]
    [InlineData("trials: {min: 10, max: 90, half-width: 0.12}")]
    public void Halves_that_overlap_give_the_whole_and_leave_nothing_to_compute(string sampling)
    {
        string With(string l) => $"{{{sampling}, estimators: [mle, weighted-mle], {Cells}{l}}}}}";
        var (first, second) = (InlineStudy.Of(With("[1, 4, 9]")), new InlineStudy().Run(With("[9, 30]"), threads: 3, shuffle: new(1)));
        var merged = new InlineStudy();

        var fits = merged.Merge([first, second]);
        merged.Run(With("[1, 4, 9, 30]"));

        var fresh = InlineStudy.Of(With("[1, 4, 9, 30]"));
        Assert.Equal((0, fresh.FitsComputed), (merged.FitsComputed, fits));
        Assert.Equal(fresh.TrialsCsv, merged.TrialsCsv);
        Assert.Equal(ExtensionTests.Tables(fresh), ExtensionTests.Tables(merged));
    }

    [Fact]
    public void Metrics_that_were_taken_in_different_stores_add_up()
    {
        static string With(string metrics) => $"{{trials: 20, metrics: [{metrics}], {Cells}[2, 20]}}}}";
        var merged = new InlineStudy();

        merged.Merge([InlineStudy.Of(With("kendall")), InlineStudy.Of(With("l2, graph"))]);
        merged.Run(With("l2, graph, kendall"));

        Assert.Equal(0, merged.FitsComputed);
        Assert.Equal(InlineStudy.Of(With("l2, graph, kendall")).TrialsCsv, merged.TrialsCsv);
    }

    [Fact]
    public void A_merge_that_is_cut_short_at_any_batch_is_finished_by_the_next_and_a_further_one_changes_nothing()
    {
        var source = new InlineStudy().Run($"{{trials: 12, estimators: mle, {Cells}[2, 20]}}}}", threads: 2);
        for (var batches = 0; batches < source.Events.Count; batches++)
        {
            var target = new InlineStudy();

            var fits = target.Merge([source], batches) + target.Merge([source]);

            Assert.Equal((24, 0), (fits, target.Merge([source])));
            Assert.Equal(source.Events.Count, target.Events.Count);
            Assert.Equal(source.TrialsCsv, target.TrialsCsv);
        }
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public void A_trial_that_disagrees_in_anything_is_refused(string what)
    {
        var study = $"{{trials: 9, keep: estimates, estimators: weighted-mle, {Cells}[20, 40]}}}}";
        var (target, source) = (InlineStudy.Of(study.Replace("[20, 40]", "40", StringComparison.Ordinal)), InlineStudy.Of(study));
        var (last, records) = (source.Events[^1].Recorded, target.Events.Count);
        Tamperings[what](last, last.Cells[^1].Series[0]);

        var refusal = Assert.Throws<BadInputException>(() => target.Merge([source])).Message;

        Assert.Matches($"replicate {last.From} of weighted-mle at .*L=40.*\n.*{what}.*: .+ in the target, .+ in source 1", refusal);
        Assert.Equal(records, target.Events.Count);
    }

    [Fact]
    public void Other_fixed_settings_are_refused_by_name()
    {
        var target = InlineStudy.Of($"{{trials: 2, seed: 5, {Cells}2}}}}");

        var refusal = Assert.Throws<BadInputException>(() => target.Merge([InlineStudy.Of($"{{trials: 2, seed: 6, revision: 1, {Cells}3}}}}")])).Message;

        Assert.Contains("seed: 5 in the target, 6 in source 1", refusal, StringComparison.Ordinal);
        Assert.Contains("revision: 3 in the target, 1 in source 1", refusal, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_success_supersedes_a_failure_whichever_side_has_it(bool targetFails)
    {
        var study = $"{{trials: 10, estimators: mle, {Cells}5}}}}";
        var (failing, sound) = (InlineStudy.Of(study, WithOddOnes(TrialStatus.Failed)), InlineStudy.Of(study));
        var (target, source) = targetFails ? (failing, sound) : (sound, failing);

        target.Merge([source]);

        Assert.Equal((10, 0), (target.Status.TrialsDone, target.Status.TrialsFailed));
        Assert.Equal(InlineStudy.Of(study).TrialsCsv, target.TrialsCsv);
    }

    [Fact]
    public void Failures_come_along_unless_they_were_to_be_retried_and_what_was_set_aside_does_not()
    {
        var study = $"{{trials: 10, estimators: mle, {Cells}5}}}}";
        (long Done, long Failed, long SetAside) Merged(InlineStudy source)
        {
            var target = new InlineStudy();
            target.Merge([source]);
            return (target.Status.TrialsDone, target.Status.TrialsFailed, target.Status.TrialsSetAside);
        }

        var failing = InlineStudy.Of(study, WithOddOnes(TrialStatus.Failed));

        Assert.Equal((10, 5, 0), Merged(failing));
        Assert.Equal((5, 0, 0), Merged(failing.Run(StudyOf(study), mostBatches: 0, retriesFailed: true)));
        Assert.Equal((5, 0, 0), Merged(InlineStudy.Of(study, WithOddOnes(TrialStatus.SetAside))));
    }

    private static Func<Batch, BatchResult> WithOddOnes(TrialStatus status) => batch =>
    {
        var result = BatchRunner.Run(batch, new(), Compute.Serial);
        var series = result.Cells[0].Series[0];
        result.Causes.Add("the disk was away");
        series.Causes.AddRange(new int[batch.Count]);
        foreach (var trial in Enumerable.Range(0, batch.Count).Where(trial => (batch.From + trial) % 2 == 1))
        {
            series.Status[trial] = status;
        }

        return result;
    };
}
