using System.Globalization;
using System.Text.RegularExpressions;
using System.Web;
using Npgsql;

namespace TopK.Coordinator.Storage;

/// <summary>Reads postgres://user:password@host:port/database?option=value. No message repeats the URL, since it may hold a password.</summary>
internal static partial class PostgresUrl
{
    private const int UsualConnectSeconds = 4, MostConnectSeconds = 1024;

    private static readonly string[] Options =
        ["host", "port", "user", "password", "sslmode", "sslrootcert", "sslcert", "sslkey", "channel_binding", "search_path", "options", "connect_timeout"];

    public static NpgsqlConnectionStringBuilder Parse(string url) => Parse(url, Environment.GetEnvironmentVariable);

    public static NpgsqlConnectionStringBuilder Parse(string url, Func<string, string?> environment)
    {
        // libpq lets the host be left out, as in postgres:///topk?host=/run/postgresql.
        if (!Uri.TryCreate(MissingHost().Replace(url, "localhost"), UriKind.Absolute, out var uri) || uri.Host.Length == 0
            || uri.Fragment.Length > 0 || uri.PathAndQuery.Contains('@', StringComparison.Ordinal))
        {
            throw new BadInputException(
                "The store's URL must have the form postgres://user:password@host:port/database, with any @ / ? # in the password written as %40 %2F %3F %23.");
        }

        var credentials = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var query = Query(uri);
        var options = new PostgresOptions(query, environment);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = query.GetValueOrDefault("host", uri.DnsSafeHost),
            Port = query.ContainsKey("port") ? Port(options) : uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Username = query.GetValueOrDefault("user") ?? (credentials[0].Length > 0 ? credentials[0] : null),
            Password = query.GetValueOrDefault("password") ?? credentials.ElementAtOrDefault(1),
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
            SearchPath = query.GetValueOrDefault("search_path"),
            Options = options["options"],
            Timeout = ConnectSeconds(options),
        };
        PostgresTls.Apply(options, settings);
        return settings;
    }

    /// <summary>Of an option that is repeated, the last counts.</summary>
    private static Dictionary<string, string> Query(Uri uri)
    {
        var query = HttpUtility.ParseQueryString(uri.Query.Replace("+", "%2B", StringComparison.Ordinal));
        return query.AllKeys.All(Options.Contains)
            ? query.AllKeys.ToDictionary(name => name!, name => query.GetValues(name)![^1])
            : throw new BadInputException($"The store's URL has an option that is not one of: {string.Join(", ", Options)}.");
    }

    private static int Port(PostgresOptions options) => ushort.TryParse(options["port"], CultureInfo.InvariantCulture, out var port) && port > 0
        ? port
        : throw options.Invalid("port", "It takes a number from 1 to 65535.");

    /// <summary>As for libpq, 0 or less means no limit.</summary>
    private static int ConnectSeconds(PostgresOptions options) => options["connect_timeout"] switch
    {
        null => UsualConnectSeconds,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) => Math.Clamp(seconds, 0, MostConnectSeconds),
        _ => throw options.Invalid("connect_timeout", "It takes whole seconds."),
    };

    [GeneratedRegex(@"(?<=^\w+://([^/@]*@)?)(?=(:\d+)?/)")]
    private static partial Regex MissingHost();
}
