using System.Text.RegularExpressions;
using System.Web;
using Npgsql;

namespace TopK.Coordinator.Storage;

/// <summary>Reads postgres://user:password@host:port/database?option=value. No message repeats the URL, since it may hold a password.</summary>
internal static partial class PostgresUrl
{
    private static readonly Dictionary<string, string> Options = new()
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["user"] = "Username",
        ["password"] = "Password",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["search_path"] = "Search Path",
    };

    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        // libpq lets the host be left out, as in postgres:///topk?host=/run/postgresql.
        if (!Uri.TryCreate(MissingHost().Replace(url, "localhost"), UriKind.Absolute, out var uri) || uri.Host.Length == 0
            || uri.Fragment.Length > 0 || uri.PathAndQuery.Contains('@', StringComparison.Ordinal))
        {
            throw new BadInputException(
                "The store's URL must have the form postgres://user:password@host:port/database, with any @ / ? # in the password written as %40 %2F %3F %23.");
        }

        var credentials = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.DnsSafeHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Username = credentials[0].Length > 0 ? credentials[0] : null,
            Password = credentials.ElementAtOrDefault(1),
            Database = uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : null,
        };
        var query = HttpUtility.ParseQueryString(uri.Query.Replace("+", "%2B", StringComparison.Ordinal));
        foreach (var name in query.AllKeys)
        {
            var keyword = Options.GetValueOrDefault(name ?? "")
                ?? throw new BadInputException($"The store's URL has an option that is not one of: {string.Join(", ", Options.Keys)}.");
            try
            {
                settings[keyword] = name == "sslmode" ? query[name]!.Replace("-", "", StringComparison.Ordinal) : query[name];
            }
            catch (ArgumentException)
            {
                throw new BadInputException($"The option '{name}' in the store's URL has a value that is not valid.");
            }
        }

        return settings;
    }

    [GeneratedRegex(@"(?<=^\w+://([^/@]*@)?)(?=(:\d+)?/)")]
    private static partial Regex MissingHost();
}
