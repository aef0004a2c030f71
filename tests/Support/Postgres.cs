using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Npgsql;
using TopK.Coordinator.Storage;

namespace TopK.Tests.Support;

/// <summary>A real PostgreSQL server of one test's own, which it may stop and start.</summary>
internal sealed class Postgres : IDisposable
{
    public const string Password = "s3cr3t/pa@ss word";

    private readonly Sandbox sandbox = new();
    private readonly string[] prefix;
    private readonly string host;
    private Child? server;

    private Postgres(string host, int port, string[] prefix) => (this.host, Port, this.prefix) = (host, port, prefix);

    public int Port { get; }

    public string Url => $"postgres://topk:{Uri.EscapeDataString(Password)}@{host}:{Port}/topk";

    /// <summary>Through the socket file, which needs no password and no route.</summary>
    public string LocalUrl => $"postgres://topk@localhost:{Port}/topk?host={SocketFolder}";

    public string SocketFolder => sandbox.Folder;

    public static string? Programs => Directory.Exists("/usr/lib/postgresql")
        ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => Path.Combine(version, "bin")).Order().LastOrDefault(bin => File.Exists(Path.Combine(bin, "initdb")))
        : Path.GetDirectoryName(OnPath("initdb"));

    /// <param name="enter">A command that puts the server in a network namespace.</param>
    public static async Task<Postgres> Create(string host = "127.0.0.1", int? port = null, string[]? enter = null, string password = Password)
    {
        Require(Programs is not null && !OperatingSystem.IsWindows(), "PostgreSQL");

        // PostgreSQL refuses to run as root.
        var isRoot = Environment.IsPrivilegedProcess;
        var postgres = new Postgres(host, port ?? Ports.Next(), [.. enter ?? [], .. isRoot ? ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"] : Array.Empty<string>()]);
        postgres.sandbox.Write("password", password);
        if (isRoot)
        {
            (await Child.Run("chown", "-R", "nobody", postgres.sandbox.Folder)).Expect(0);
        }

        (await postgres.Launch("initdb", "-D", "data", "-U", "topk", "--pwfile=password", "--auth-local=trust", "--auth-host=scram-sha-256", "-E", "UTF8", "--locale=C", "--no-sync").Finish()).Expect(0);
        File.AppendAllText(postgres.sandbox.PathOf("data/pg_hba.conf"), "host all all samenet scram-sha-256\n");
        await postgres.Start();
        await postgres.Client("createdb", "", "topk");
        return postgres;
    }

    public Task Start()
    {
        server = Launch("postgres", "-D", "data", "-h", host, "-p", $"{Port}", "-k", sandbox.Folder);
        return server.Logged("ready to accept");
    }

    /// <summary>Restarts the server with TLS, under a certificate for its address. Returns that certificate, which is its own authority.</summary>
    public async Task<string> EnableTls(string? hostName = null)
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest($"CN={hostName ?? host}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Parse(host));
        names.AddDnsName(hostName ?? "database.invalid");
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        const string Install = "umask 077; cat > \"$0\"";
        foreach (var (file, text) in new[] { ("data/server.crt", certificate.ExportCertificatePem()), ("data/server.key", key.ExportPkcs8PrivateKeyPem()) })
        {
            (await sandbox.Launch([.. prefix, "sh", "-c", Install, file], input: text).Finish()).Expect(0);
        }

        File.AppendAllText(sandbox.PathOf("data/postgresql.conf"), "ssl = on\n");
        await Stop();
        await Start();
        return certificate.ExportCertificatePem();
    }

    /// <summary>Restarts the server as a standby, which only reads.</summary>
    public async Task MakeStandby()
    {
        await Stop();
        (await sandbox.Launch([.. prefix, "touch", "data/standby.signal"]).Finish()).Expect(0);
        await Start();
    }

    /// <summary>An immediate shutdown, as in a crash.</summary>
    public async Task Stop()
    {
        await server.Signal("QUIT");
        await server.Finish();
    }

    public NpgsqlConnection Connect()
    {
        var connection = new NpgsqlConnection(PostgresUrl.Parse(LocalUrl).ConnectionString + ";Pooling=false");
        connection.Open();
        return connection;
    }

    /// <summary>Runs a client program, such as psql or pg_dump, against the server.</summary>
    public async Task<Outcome> Client(string program, string input, params string[] arguments) =>
        (await sandbox.Launch([Path.Combine(Programs, program), "-h", sandbox.Folder, "-p", $"{Port}", "-U", "topk", .. arguments], input: input).Finish()).Expect(0);

    public void Dispose()
    {
        if (server is { HasExited: false })
        {
            Task.Run(Stop).Wait();
        }

        sandbox.Dispose();
    }

    private Child Launch(string program, params string[] arguments) => sandbox.Launch([.. prefix, Path.Combine(Programs, program), .. arguments]);
}
