using Npgsql;

namespace TopK.Coordinator.Storage;

/// <summary>Npgsql reads TLS settings more loosely than libpq. This applies libpq's reading, and refuses what it cannot honour.</summary>
internal static class PostgresTls
{
    private const string SystemRoots = "system";
    private const string Modes = "disable, allow, prefer, require, verify-ca or verify-full";

    private static readonly string[] Bundles =
        ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/ca-bundle.pem", "/etc/ssl/cert.pem"];

    public static void Apply(PostgresOptions options, PostgresServers servers, NpgsqlConnectionStringBuilder settings)
    {
        var roots = options["sslrootcert"] ?? options.DefaultFile("root.crt");
        var mode = Mode(options, roots);
        if (servers.InOrder.All(server => server.IsSocket))
        {
            // A socket file has no TLS.
            settings.SslMode = SslMode.Disable;
            return;
        }

        RefuseWhatIsMissing(options, verifies: mode >= SslMode.VerifyCA);
        RefuseUnfitServers(options, servers, mode);
        settings.SslMode = mode;
        settings.RootCertificate = mode >= SslMode.VerifyCA ? RootFile(options, roots, mode) : null;
        (settings.SslCertificate, settings.SslKey) = (options["sslcert"], options["sslkey"]);
        settings.ChannelBinding = Choice(options, "channel_binding", ChannelBinding.Prefer, "disable, prefer or require");
    }

    private static SslMode Mode(PostgresOptions options, string? roots)
    {
        var isRequiredOfOld = options.Variable("PGREQUIRESSL")?.StartsWith('1') == true;
        var unstated = isRequiredOfOld ? SslMode.Require : SslMode.Prefer;
        var mode = Choice(options, "sslmode", roots == SystemRoots ? SslMode.VerifyFull : unstated, Modes);
        if (roots == SystemRoots && mode != SslMode.VerifyFull)
        {
            throw new BadInputException("sslrootcert=system needs sslmode=verify-full, since anyone can get a certificate from a public authority.");
        }

        return mode == SslMode.Require && roots is not null ? SslMode.VerifyCA : mode;
    }

    private static string? RootFile(PostgresOptions options, string? roots, SslMode mode) => roots switch
    {
        null when mode == SslMode.VerifyFull => null,
        null => throw new BadInputException("sslmode=verify-ca needs the authority's certificate, in sslrootcert or PGSSLROOTCERT."),

        // Npgsql would take the word for a file's name.
        SystemRoots => options.Variable("SSL_CERT_FILE") ?? Array.Find(Bundles, File.Exists)
            ?? throw new BadInputException("This system has no file of trusted authorities. Name one in sslrootcert."),
        _ => File.Exists(roots) ? roots : throw new BadInputException($"{options.Source("sslrootcert")} names '{roots}', which is not a file."),
    };

    private static void RefuseWhatIsMissing(PostgresOptions options, bool verifies)
    {
        var revocations = options["sslcrl"] ?? options["sslcrldir"] ?? options.DefaultFile("root.crl");
        (bool IsAskedFor, string What)[] unsupported =
        [
            (verifies && revocations is not null, $"a list of revoked certificates ('{revocations}')"),
            ("TLSv1.3".Equals(options["ssl_min_protocol_version"], StringComparison.OrdinalIgnoreCase), "PGSSLMINPROTOCOLVERSION=TLSv1.3"),
            (options["gssencmode"] == "require", "PGGSSENCMODE=require"),
        ];
        if (Array.Find(unsupported, setting => setting.IsAskedFor).What is { } what)
        {
            throw new BadInputException($"topk did not connect, because it cannot honour {what}.");
        }
    }

    /// <summary>Npgsql has one mode for a whole list, and checks a certificate against what it dialled.</summary>
    private static void RefuseUnfitServers(PostgresOptions options, PostgresServers servers, SslMode mode)
    {
        if (mode >= SslMode.Require && servers.InOrder.Any(server => server.IsSocket))
        {
            throw new BadInputException($"{options.Source("host")} lists both sockets and hosts, which topk cannot honour while sslmode demands TLS.");
        }

        if (mode == SslMode.VerifyFull && servers.InOrder.Any(server => server.Name is not null && server.Name != server.Host))
        {
            throw new BadInputException($"{options.Source("hostaddr")} replaces the host's name, which topk cannot honour with sslmode=verify-full.");
        }
    }

    private static T Choice<T>(PostgresOptions options, string option, T unstated, string choices) where T : struct, Enum
    {
        if (options[option]?.Replace("-", "", StringComparison.Ordinal) is not { } text)
        {
            return unstated;
        }

        return text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var choice)
            ? choice
            : throw options.Invalid(option, $"It takes {choices}.");
    }
}
