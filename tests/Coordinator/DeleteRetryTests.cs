using TopK.Hosting.Clients;

namespace TopK.Tests.Coordinator;

public class DeleteRetryTests
{
    [Fact]
    public async Task A_delete_whose_answer_was_lost_has_succeeded()
    {
        await using var client = new Scripted(Verdict.Done, Verdict.Unavailable, Verdict.NotFound);
        Assert.Equal(Verdict.Done, (await client.DeleteAsync("s", _ => { }, Cancellation)).Verdict);
    }

    [Fact]
    public async Task A_study_that_was_never_there_is_an_error_even_after_a_wait()
    {
        await using var client = new Scripted(Verdict.Unavailable, Verdict.NotFound);
        await Assert.ThrowsAsync<StudyNotFoundException>(() => client.DeleteAsync("s", _ => { }, Cancellation));
    }

    private sealed class Scripted(params Verdict[] verdicts) : ICoordinatorClient
    {
        private int asked;

        public Task<ControlReply> AskAsync(ControlRequest request, CancellationToken cancellation) => Task.FromResult(new ControlReply { Verdict = verdicts[asked++] });

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
