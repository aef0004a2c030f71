using TopK.Coordinator.Scheduling;
using TopK.Studies.Ledger;
using TopK.Studies.Sampling;

namespace TopK.Tests.Studies;

public class LedgerTests
{
    [Fact]
    public void A_range_set_behaves_as_a_set_of_numbers()
    {
        var random = new Random(1);
        var (ranges, numbers) = (new RangeSet(), new SortedSet<int>());
        for (var step = 0; step < 5000; step++)
        {
            var (from, count) = (random.Next(40), random.Next(8));
            var span = Enumerable.Range(from, count).ToList();
            Assert.True(count == 0 || ranges.Covers(from, from + count) == numbers.IsSupersetOf(span));
            Assert.Equal(numbers.Intersect(span).Count(), ranges.Within(from, from + count).Count);
            var other = new RangeSet([.. Enumerable.Range(0, 50).Where(_ => random.Next(3) == 0).Take(8).Chunk(2).Where(pair => pair.Length == 2).SelectMany(pair => pair)]);
            Assert.Equal(numbers.Where(number => !other.Contains(number)), Enumerable.Range(0, 50).Where(ranges.Except(other).Contains));
            Assert.Equal(numbers.Count(other.Contains), ranges.Intersect(other).Count);
            Assert.Equal(numbers.Union(other.Members).Order(), ranges.Union(other).Members);
            Assert.Distinct(ranges.Except(other).Bounds.ToArray());
            var adds = random.Next(2) == 0;
            ranges = adds ? ranges.With(from, from + count) : ranges.Without(from, from + count);
            (adds ? (Action<IEnumerable<int>>)numbers.UnionWith : numbers.ExceptWith)(span);

            Assert.Equal(numbers, Enumerable.Range(0, 50).Where(ranges.Contains));
            Assert.Equal(ranges.Bounds.ToArray().Distinct().Order(), ranges.Bounds.ToArray());
        }
    }

    [Fact]
    public void A_snapshot_and_the_events_after_it_give_the_same_ledger_as_all_events()
    {
        var events = new InlineStudy().Run("{trials: 300, grid: {n: 12, p: 0.5, L: 3, k: 2, delta: [1, 3]}}", threads: 4, shuffle: new(1)).Events;
        StudyLedger whole = new(), resumed = new();
        foreach (var record in events.Records())
        {
            whole.Apply(record);
            resumed.Apply(record);
            resumed = new(PackedSnapshot.Parse(resumed.ToSnapshot().Bytes, "study"));
        }

        Assert.Equal(whole.ToSnapshot().Bytes, resumed.ToSnapshot().Bytes);
        Assert.Equal(6, resumed.ToSnapshot().Entries().Count(entry => entry.Replicates.SequenceEqual([0, 300]) && entry.Exact.Sum() > 0));
    }

    [Fact]
    public void Scattered_trials_that_are_set_aside_take_a_few_bytes_each_and_keep_their_causes()
    {
        static BatchResult TimeOutEveryThird(Batch batch)
        {
            var result = Synthetic.Result(batch, (_, _, _) => true);
            result.Causes.AddRange(["even", "odd"]);
            var series = result.Cells[0].Series[0];
            series.Causes.AddRange(new int[batch.Count]);
            foreach (var trial in Enumerable.Range(0, batch.Count).Where(trial => (batch.From + trial) % 3 == 0))
            {
                (series.Status[trial], series.Causes[trial]) = (TrialStatus.SetAside, (batch.From + trial) % 2);
            }

            return result;
        }

        var snapshot = InlineStudy.Of("{trials: 30003, estimators: mle, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}", TimeOutEveryThird).Ledger.ToSnapshot();

        Assert.InRange(snapshot.Bytes.Length, 0, 12 * 10_001);
        var problems = StatusReport.Stored(new(PackedSnapshot.Parse(snapshot.Bytes, "study"))).Problems;
        Assert.Equal([("set aside: even", 5001L, 0), ("set aside: odd", 5000L, 3)], problems.Select(problem => (problem.Cause, problem.Count, problem.Replicate)));
    }

    [Fact]
    public void An_unknown_event_is_an_error() =>
        Assert.Contains("newer release", Assert.Throws<UnreadableStudyException>(() => new StudyLedger().Apply(JournalRecord.Of(new(), "s", position: 1))).Message, StringComparison.Ordinal);

    /// <summary>The examples of Newcombe (1998).</summary>
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void Wilson_intervals_match_published_ones(int successes, int trials, double low, double high) =>
        Dense.AssertClose([low, high], [Interval.Wilson(successes, trials).Low, Interval.Wilson(successes, trials).High], 5e-5);
}
