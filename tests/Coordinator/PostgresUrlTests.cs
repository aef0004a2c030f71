using TopK.Coordinator.Storage;

namespace TopK.Tests.Coordinator;

/// <summary>Where topk parts from psql, or where only a server on the usual port could tell. Nothing is opened.</summary>
public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("postgres:///topk", "localhost", 5432)]
    [InlineData("postgres://u@:7/topk", "localhost", 7)]
    [InlineData("postgres://[::1]:7/topk", "::1", 7)]
    [InlineData("postgres://a:7,b,/topk", "a:7,b:5432,localhost:5432", 5432)]
    public void A_server_that_nothing_names_is_localhost_on_the_usual_port(string url, string host, int port)
    {
        var settings = PostgresUrl.Parse(url, _ => null);
        Assert.Equal((host, port), (settings.Host, settings.Port));
    }

    [Theory]
    [InlineData("postgres://u:s3cr3t@a/topk?hostaddr=127.0.0.1&sslmode=verify-full", "'hostaddr'")]
    [InlineData("postgres://u:s3cr3t@/topk?host=/run,a&sslmode=require", "'host'")]
    [InlineData("postgres://u:s3cr3t/topk", "'port'")]
    [InlineData("postgres://u:s3cr3t@s3cr3t@a/topk", "must have the form")]
    [InlineData("postgres://a/topk?password=s3&s3cr3t", "not one of")]
    public void What_cannot_be_honoured_is_named_without_the_password(string url, string named)
    {
        var message = Assert.Throws<BadInputException>(() => PostgresUrl.Parse(url, _ => null)).Message;
        Assert.Contains(named, message, StringComparison.Ordinal);
        Assert.DoesNotContain("s3cr3t", message, StringComparison.Ordinal);
    }
}
