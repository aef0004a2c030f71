using Npgsql;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Coordinator;

/// <summary>
/// Which server, database and user a URL opens, with psql as the independent answer. A setting is a URL, and environment variables after spaces.
/// In it MAIN, OTHER and DOWN are the ports of two servers and of none, SOCKET is the main server's folder, and LOGIN a user with a password.
/// </summary>
public sealed class PostgresServerChoiceTests : IAsyncLifetime
{
    private const string Whereabouts = "SELECT concat_ws(' ', current_setting('port'), current_database(), current_user, inet_server_addr())";
    private const string Refused = "refused";

    private readonly Sandbox sandbox = new();
    private readonly int down = Ports.Next();
    private Postgres main;
    private Postgres other;

    public async ValueTask InitializeAsync()
    {
        main = await Postgres.Create();
        other = await Postgres.Create();
        await main.Client("psql", "", "-c", "CREATE DATABASE lab", "-c", $"CREATE ROLE lab LOGIN PASSWORD '{Postgres.Password}'", "topk");
    }

    public ValueTask DisposeAsync()
    {
        main?.Dispose();
        other?.Dispose();
        sandbox.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task What_the_URL_leaves_out_comes_from_the_variables()
    {
        await AssertOpensAsPsql(
            "postgres://LOGIN@127.0.0.1:MAIN PGDATABASE=lab",
            "postgres://LOGIN@127.0.0.1:MAIN/ PGDATABASE=lab",
            "postgres://LOGIN@127.0.0.1:MAIN/topk PGDATABASE=lab PGHOST=SOCKET PGPORT=OTHER PGUSER=lab",
            "postgres://LOGIN@127.0.0.1:MAIN/topk?dbname=lab",
            "postgres://LOGIN@127.0.0.1:MAIN/lab?dbname= PGDATABASE=lab",
            "postgres://LOGIN@127.0.0.1/topk PGPORT=OTHER",
            "postgres://LOGIN@:MAIN/topk PGHOST=SOCKET",
            "postgres://LOGIN@127.0.0.1:OTHER/topk?port=MAIN",
            "postgres:// PGHOST=SOCKET PGPORT=MAIN PGUSER=lab",
            "postgres://?user=topk PGHOST=SOCKET PGPORT=MAIN PGUSER=lab",
            $"postgres://topk@{Uri.EscapeDataString(main.SocketFolder)}:MAIN/lab",
            "postgres://LOGIN@:MAIN/topk?hostaddr=127.0.0.1",
            "postgres://LOGIN@:MAIN/topk?host=SOCKET PGHOSTADDR=127.0.0.1");
        await AssertRefusedAsByPsql(
            ("postgres://LOGIN@127.0.0.1/topk PGPORT=s3cr3t", "PGPORT"),
            ("postgres://LOGIN@:MAIN/topk PGHOSTADDR=localhost", "PGHOSTADDR"),
            ("postgres://LOGIN@127.0.0.1:MAIN PGDATABASE=postgres://LOGIN@127.0.0.1:MAIN/lab", "PGDATABASE"));
    }

    [Fact]
    public async Task A_service_comes_after_the_URL_and_before_the_variables()
    {
        Directory.CreateDirectory(sandbox.PathOf("home"));
        sandbox.Write("home/.pg_service.conf", Filled("# Ours\n[first]\nport=OTHER\n\n[lab]\n  host=127.0.0.1\nport=MAIN\nport=OTHER\ndbname=lab\n[last]\nuser=lab\n"));
        sandbox.Write("pg_service.conf", Filled($"[lab]\nhost=127.0.0.1\nport=OTHER\n[site]\nhost=127.0.0.1\nport=MAIN\nuser=lab\npassword={Postgres.Password}\n"));
        sandbox.Write("broken.conf", "[lab]\npassword s3cr3t\n");

        await AssertOpensAsPsql(
            "postgres://LOGIN@?service=lab",
            "postgres://LOGIN@/topk PGSERVICE=lab PGPORT=OTHER",
            "postgres://LOGIN@127.0.0.1/topk?sslmode=disable PGSERVICE=first",
            $"postgres://LOGIN@ PGSERVICE=lab PGSERVICEFILE={sandbox.PathOf("pg_service.conf")}",
            "postgres:// PGSERVICE=site");
        await AssertRefusedAsByPsql(
            ("postgres://LOGIN@127.0.0.1:MAIN/topk?sslmode=disable PGSERVICE=absent", "PGSERVICE"),
            ("postgres://LOGIN@127.0.0.1:MAIN/topk?service=site PGSERVICEFILE=absent.conf", "PGSERVICEFILE"),
            ($"postgres://LOGIN@127.0.0.1:MAIN/topk?service=lab PGSERVICEFILE={sandbox.PathOf("broken.conf")}", "Line 2"));
    }

    [Fact]
    public async Task Of_a_list_the_first_server_that_answers_and_suits_is_opened()
    {
        await other.MakeStandby();

        await AssertOpensAsPsql(
            "postgres://LOGIN@127.0.0.1:DOWN,127.0.0.1:MAIN/topk",
            "postgres://LOGIN@[::1]:DOWN,127.0.0.1:OTHER,127.0.0.1:MAIN/topk",
            "postgres://LOGIN@127.0.0.1:OTHER,127.0.0.1:MAIN/topk?target_session_attrs=read-write",
            "postgres://LOGIN@/topk?host=127.0.0.1,SOCKET&port=OTHER,MAIN&target_session_attrs=primary",
            "postgres://LOGIN@/topk?hostaddr=127.0.0.1,127.0.0.1&port=MAIN,OTHER&target_session_attrs=read-only",
            "postgres://LOGIN@/topk PGHOST=127.0.0.1,127.0.0.1 PGPORT=MAIN,OTHER PGTARGETSESSIONATTRS=standby",
            "postgres://LOGIN@/topk PGHOST=SOCKET,127.0.0.1 PGPORT=OTHER",
            "postgres://LOGIN@127.0.0.1:MAIN,127.0.0.1:OTHER/topk?target_session_attrs=prefer-standby",
            "postgres://LOGIN@127.0.0.1:DOWN,127.0.0.1:MAIN/topk?target_session_attrs=prefer-standby",
            "postgres://LOGIN@127.0.0.1:MAIN/topk?target_session_attrs=read-write",
            "postgres://LOGIN@127.0.0.1:OTHER/topk?target_session_attrs=any PGTARGETSESSIONATTRS=read-write");
        await AssertRefusedAsByPsql(
            ("postgres://LOGIN@127.0.0.1:OTHER/topk PGTARGETSESSIONATTRS=read-write", "target_session_attrs=read-write"),
            ("postgres://LOGIN@127.0.0.1:DOWN,127.0.0.1:OTHER/topk?target_session_attrs=primary", "target_session_attrs=primary"),
            ("postgres://LOGIN@127.0.0.1:MAIN/topk PGTARGETSESSIONATTRS=writable", "PGTARGETSESSIONATTRS"),
            ("postgres://LOGIN@/topk?host=127.0.0.1,127.0.0.1 PGPORT=MAIN,OTHER,DOWN", "PGPORT"),
            ("postgres://LOGIN@127.0.0.1:MAIN/topk?hostaddr=127.0.0.1,127.0.0.1", "hostaddr"),
            ("postgres://topk:s3cr3t@127.0.0.1:DOWN,127.0.0.1:MAIN/topk", "password authentication failed"));
    }

    [Fact]
    public async Task A_run_through_a_list_is_stored_where_psql_finds_it()
    {
        RequireTime();
        await other.Client("psql", "", "-c", "ALTER DATABASE topk SET default_transaction_read_only = on", "topk");
        var (url, variables) = Read("postgres://LOGIN@127.0.0.1:DOWN,127.0.0.1:OTHER,127.0.0.1:MAIN PGDATABASE=topk PGTARGETSESSIONATTRS=read-write");
        var study = sandbox.Write("s.yaml", "{name: s, trials: 3, grid: {n: 5, p: 1, L: 1, k: 1, delta: 1}}");

        (await sandbox.Launch([.. Sandbox.Topk, "run", study, "--store", url], variables).Finish()).Expect(0);

        Assert.Equal("study-s", await Psql(url, variables, "SELECT DISTINCT persistence_id FROM topk_journal"));
        Assert.Equal(3, sandbox.TrialsDone("s", main.Url));
    }

    private async Task AssertOpensAsPsql(params string[] settings)
    {
        foreach (var setting in settings)
        {
            var (url, variables) = Read(setting);
            var expected = await Psql(url, variables, Whereabouts);
            Assert.True(expected != Refused, $"psql refuses {setting}");

            var parsed = PostgresUrl.Parse(url, variables.GetValueOrDefault);
            Assert.Matches($"{main.Port}|{other.Port}", $"{parsed.Host}:{parsed.Port}");
            using var connection = new NpgsqlConnection($"{parsed.ConnectionString};Pooling=false");
            connection.Open();
            Assert.Equal((setting, expected), (setting, connection.Query(Whereabouts, row => row.GetString(0)).Single()));
        }
    }

    private async Task AssertRefusedAsByPsql(params (string Setting, string Named)[] cases)
    {
        foreach (var (setting, named) in cases)
        {
            var (url, variables) = Read(setting);
            Assert.Equal((setting, Refused), (setting, await Psql(url, variables, Whereabouts)));

            var topk = await sandbox.Launch([.. Sandbox.Topk, "status", "--store", url], variables).Finish();
            Assert.True(topk.Code != 0 && topk.Error.Contains(named, StringComparison.Ordinal), $"{setting}: {topk}");
            Assert.DoesNotMatch("s3cr3t|   at ", topk.Error);
        }
    }

    private async Task<string> Psql(string url, Dictionary<string, string> variables, string query)
    {
        var psql = await sandbox.Launch([Path.Combine(Postgres.Programs, "psql"), url, "-XAtwc", query], variables).Finish();
        return psql.Code == 0 ? psql.Out.Trim() : Refused;
    }

    private (string Url, Dictionary<string, string> Variables) Read(string setting)
    {
        var words = Array.ConvertAll(setting.Split(' '), Filled);
        var variables = words[1..].Select(word => word.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        (variables["HOME"], variables["PGSYSCONFDIR"]) = (sandbox.PathOf("home"), sandbox.Folder);
        return (words[0], variables);
    }

    private string Filled(string text) => new System.Text.StringBuilder(text)
        .Replace("MAIN", $"{main.Port}").Replace("OTHER", $"{other.Port}").Replace("DOWN", $"{down}")
        .Replace("LOGIN", $"topk:{Uri.EscapeDataString(Postgres.Password)}").Replace("SOCKET", main.SocketFolder).ToString();
}
