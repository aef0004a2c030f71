namespace TopK.Tests.Simulation;

public class SimulationTests
{
    /// <summary>A failure names its seed, which TOPK_TEST_FIRST_SEED replays. TOPK_TEST_HISTORIES asks for more.</summary>
    [Fact]
    public void In_every_history_nothing_acknowledged_is_lost_nothing_counts_twice_and_the_studies_finish()
    {
        var count = int.Parse(Environment.GetEnvironmentVariable("TOPK_TEST_HISTORIES") ?? (RunsLongTests ? "3000" : "500"), CultureInfo.InvariantCulture);
        var first = int.Parse(Environment.GetEnvironmentVariable("TOPK_TEST_FIRST_SEED") ?? "0", CultureInfo.InvariantCulture);
        var faults = new Dictionary<string, int>();
        for (var seed = first; seed < first + count; seed++)
        {
            var history = new History(seed);
            history.Run();
            foreach (var (fault, times) in history.World.Faults)
            {
                faults[fault] = faults.GetValueOrDefault(fault) + times;
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine(string.Join('\n', faults));
        Assert.Equal(31, faults.Count);
        Assert.All(faults, fault => Assert.InRange(fault.Value, count / 20, int.MaxValue));
    }

    [Theory]
    [InlineData(nameof(PlantedBug.AcknowledgeBeforeCommit), "an acknowledged result is not in the journal")]
    [InlineData(nameof(PlantedBug.NeverReassign), "did not finish once the faults had stopped")]
    [InlineData(nameof(PlantedBug.NeverCancelInherited), "goes on with a batch that no study wants")]
    [InlineData(nameof(PlantedBug.ForgetTheMark), "a delete was confirmed")]
    [InlineData(nameof(PlantedBug.BlameAtTheFirstLoss), "is set aside without grounds")]
    [InlineData(nameof(PlantedBug.GiveUpAtTheFirstFailure), "is set aside without grounds")]
    [InlineData(nameof(PlantedBug.IgnoreRetries), "outlasts a retry")]
    public void The_simulation_catches_a_planted_bug(string bug, string complaint)
    {
        var caught = Assert.Throws<BrokenPromiseException>(() => Enumerable.Range(0, 100).ToList().ForEach(seed => new History(seed, Enum.Parse<PlantedBug>(bug)).Run()));
        Assert.Contains(complaint, caught.Message, StringComparison.Ordinal);
    }
}
