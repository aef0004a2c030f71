namespace TopK.Tests.Support;

/// <summary>A cluster whose nodes have network namespaces of their own.</summary>
public abstract class NetworkTest : ClusterTest
{
    private protected TestNetwork Network { get; set; }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await (Network?.DisposeAsync() ?? ValueTask.CompletedTask);
        GC.SuppressFinalize(this);
    }
}
