using TopK.Cli.Commands;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Coordinator;

public sealed class PostgresSettingsTests : IAsyncLifetime
{
    private const string Study = "{name: s, trials: 3, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}";

    private readonly Sandbox sandbox = new();
    private Postgres postgres;

    public async ValueTask InitializeAsync() => postgres = await Postgres.Create();

    public ValueTask DisposeAsync()
    {
        postgres?.Dispose();
        sandbox.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>psql is the independent answer. A setting is a query, and environment variables after a space.</summary>
    [Fact]
    public async Task TLS_settings_connect_where_psql_does_and_a_refusal_is_final()
    {
        RequireTime();
        await AssertAsPsql("", "sslmode=require", " PGSSLMODE=require", " PGREQUIRESSL=1", "sslmode=prefer PGSSLMODE=require", " PGCHANNELBINDING=require");

        sandbox.Write("right.crt", await postgres.EnableTls());
        SecretsCommand.Write(sandbox.PathOf("other"));
        Directory.CreateDirectory(sandbox.PathOf("home/.postgresql"));
        File.Copy(sandbox.PathOf("other/ca.crt"), sandbox.PathOf("home/.postgresql/root.crt"));
        await AssertAsPsql(
            "sslmode=require",
            "sslmode=require&sslrootcert=right.crt",
            "sslmode=require&sslrootcert=other/ca.crt",
            "sslmode=require PGSSLROOTCERT=other/ca.crt",
            "sslmode=require HOME=home",
            "sslmode=disable&sslmode=verify-full&sslrootcert=other/ca.crt",
            " PGSSLMODE=verify-full PGSSLROOTCERT=other/ca.crt",
            " PGSSLMODE=verify-full PGSSLROOTCERT=right.crt",
            "sslmode=verify-ca",
            "sslmode=verify-full",
            "sslmode=verify-full&sslrootcert=system",
            "sslmode=verify-full&sslrootcert=right.crt&host=localhost",
            "sslmode=verify-ca&sslrootcert=right.crt&host=localhost",
            "sslmode=2",
            " PGGSSENCMODE=require");
    }

    [Fact]
    public async Task PGOPTIONS_sends_writers_and_readers_to_one_schema()
    {
        using var connection = postgres.Connect();
        connection.Execute("CREATE SCHEMA lab");
        (sandbox.Environment["PGOPTIONS"], sandbox.Environment["TOPK_STORE"]) = ("-csearch_path=lab", postgres.Url + "?connect_timeout=20");

        await sandbox.Succeed("run", sandbox.Write("s.yaml", Study));

        Assert.Equal(["lab"], connection.Query("SELECT DISTINCT schemaname::text FROM pg_tables WHERE tablename LIKE 'topk%'", row => row.GetString(0)));
        Assert.Equal(20, PostgresUrl.Parse(sandbox.Environment["TOPK_STORE"]).Timeout);
    }

    [Fact]
    public async Task A_store_of_the_first_release_takes_a_writer_while_all_tables_are_published()
    {
        await postgres.Client("psql", "", "-q", "-v", "ON_ERROR_STOP=1", "-f", RepositoryPath("tests/fixtures/format-1/postgres.sql"), "topk");
        using var connection = postgres.Connect();
        connection.Execute("CREATE PUBLICATION everything FOR ALL TABLES");

        await sandbox.Succeed("delete", "grid", "--store", postgres.Url);

        Assert.Equal(["study-search"], connection.Query("SELECT DISTINCT persistence_id FROM topk_journal", row => row.GetString(0)));
    }

    private async Task AssertAsPsql(params string[] settings)
    {
        foreach (var setting in settings)
        {
            var words = setting.Replace("right.crt", sandbox.PathOf("right.crt"), StringComparison.Ordinal).Split(' ');
            var url = $"{postgres.Url}?{words[0]}".TrimEnd('?');
            var variables = words[1..].Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
            variables["HOME"] = sandbox.PathOf(variables.GetValueOrDefault("HOME", "nowhere"));

            var psql = sandbox.Launch([Path.Combine(Postgres.Programs, "psql"), url, "-c", "SELECT 1"], variables);
            var topk = await sandbox.Launch([.. Sandbox.Topk, "status", "--store", url], variables).Finish();

            Assert.True((await psql.Finish()).Code == 0 == (topk.Code == 0), $"{setting}: psql says '{psql.Error}', and topk '{topk.Error}'");
            Assert.DoesNotMatch("cannot be reached|   at ", topk.Error);
        }
    }
}
