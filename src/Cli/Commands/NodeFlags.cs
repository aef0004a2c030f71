using System.CommandLine;
using System.Net;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Hosting.Cluster;

namespace TopK.Cli.Commands;

/// <summary>The flags of a cluster's nodes.</summary>
internal static class NodeFlags
{
    private static readonly Option<string?> Listen = Flags.Setting("--listen", "HOST:PORT", "Where this node meets the others.");
    private static readonly Option<string?> Advertise = Flags.Setting("--advertise", "HOST", "The name by which the others reach it, if not that of --listen.");
    private static readonly Option<string?> Seeds = Flags.Setting("--seeds", "HOST:PORT,...", "The coordinators, in the same order on every node.");
    private static readonly Option<string?> Certificate = Flags.Setting("--tls-cert", "FILE", "This node's certificate, in PEM form.");
    private static readonly Option<string?> Key = Flags.Setting("--tls-key", "FILE", "Its private key.");
    private static readonly Option<string?> Authority = Flags.Setting("--tls-ca", "FILE", "The authority that signed every node's certificate.");
    private static readonly Option<string?> LogFormat = Flags.Setting("--log-format", "text|json", "The form of the log; text by default.");
    private static readonly Option<string?> LogLevel = Flags.Setting("--log-level", "LEVEL", "debug, information (the default), warning or error.");

    public static Option<string?> Http { get; } = Flags.Setting("--http", "HOST:PORT", "Where to serve HTTP.");

    public static Option<bool> Insecure { get; } = new("--insecure") { Description = "Allow addresses beyond loopback without TLS or a token." };

    public static Command WithNodeFlags(this Command command)
    {
        Array.ForEach<Option>([Listen, Advertise, Seeds, Http, Certificate, Key, Authority, Insecure, LogFormat, LogLevel], command.Add);
        return command;
    }

    public static HostPort? ReadEndpoint(this ParseResult parsed, Option<string?> setting) => parsed.Read(setting) is { } text
        ? HostPort.Parse(setting.Name, text)
        : null;

    public static void StartLogging(this ParseResult parsed) => Logging.Start(
        Enum.Parse<LogEventLevel>(Choice(parsed, LogLevel, "information", "debug", "warning", "error"), ignoreCase: true),
        asJson: Choice(parsed, LogFormat, "text", "json") == "json");

    /// <param name="defaultPort">0 for a worker, which takes any port and cannot be its own seed.</param>
    public static NodeAddress ReadAddress(this ParseResult parsed, int defaultPort)
    {
        var listen = parsed.ReadEndpoint(Listen) ?? new("127.0.0.1", defaultPort);
        var host = parsed.Read(Advertise) ?? (listen.IsWildcard ? Dns.GetHostName() : listen.Host);
        var advertised = HostPort.Parse(Advertise.Name, $"{host}:{Decimals.Text(listen.Port)}");
        var seeds = ReadSeeds(parsed)
            ?? (defaultPort > 0 ? [advertised] : throw new BadInputException("A worker needs --seeds, the address of a coordinator's --listen."));
        var tls = ReadTls(parsed);
        if (seeds.Exists(seed => seed.Port == 0) || (defaultPort > 0 && listen.Port == 0))
        {
            throw new BadInputException("A coordinator needs a fixed port, so that the others can find it.");
        }

        if (advertised.IsLoopback && seeds.Exists(seed => !seed.IsLoopback))
        {
            throw new BadInputException(
                $"The seeds are on other hosts, which cannot answer to {listen.Host}. Give --listen with an address that they can reach.");
        }

        if (!listen.IsLoopback && tls is null && !parsed.GetValue(Insecure))
        {
            throw new BadInputException(
                $"--listen {listen} is not a loopback address, so the cluster needs mutual TLS: --tls-cert, --tls-key and --tls-ca. "
                + "`topk secrets` makes them; --insecure does without.");
        }

        return new(listen, advertised, seeds, tls);
    }

    private static List<HostPort>? ReadSeeds(ParseResult parsed) =>
        parsed.Read(Seeds)?.Split(',').Select(seed => HostPort.Parse(Seeds.Name, seed)).Distinct().ToList();

    private static MutualTls? ReadTls(ParseResult parsed) => (parsed.Read(Certificate), parsed.Read(Key), parsed.Read(Authority)) switch
    {
        (null, null, null) => null,
        ({ } certificate, { } key, { } authority) => new(certificate, key, authority),
        _ => throw new BadInputException("--tls-cert, --tls-key and --tls-ca go together: give all three."),
    };

    private static string Choice(ParseResult parsed, Option<string?> setting, params string[] choices) =>
        parsed.SettingAsInput(setting)?.Choice("value", choices) ?? choices[0];
}
