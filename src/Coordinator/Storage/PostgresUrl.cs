using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace TopK.Coordinator.Storage;

/// <summary>Reads postgres://user:password@host:port/database?option=value. No message repeats the URL, since it may hold a password.</summary>
internal static partial class PostgresUrl
{
    private const int UsualConnectSeconds = 4, MostConnectSeconds = 1024;

    public static NpgsqlConnectionStringBuilder Parse(string url) => Parse(url, Environment.GetEnvironmentVariable);

    public static NpgsqlConnectionStringBuilder Parse(string url, Func<string, string?> environment)
    {
        var options = new PostgresOptions(OptionsIn(url), environment);
        var user = options.Printable("user") ?? Environment.UserName;
        var settings = new NpgsqlConnectionStringBuilder
        {
            Username = user,
            Password = options["password"],
            Database = options.Printable("dbname") ?? user,
            SearchPath = options.Stated("search_path"),
            Options = options["options"],
            Timeout = ConnectSeconds(options),
        };
        var servers = PostgresServers.Of(options);
        servers.Apply(settings);
        PostgresTls.Apply(options, servers, settings);
        return settings;
    }

    /// <summary>Each part of a URL stands for an option. Of one that is repeated, the last counts.</summary>
    private static Dictionary<string, string> OptionsIn(string url)
    {
        if (Form().Match(url.Trim()) is not { Success: true, Groups: var parts })
        {
            throw new BadInputException(
                "The store's URL must have the form postgres://user:password@host:port/database, "
                + "with any @ / ? # in the password or another value written as %40 %2F %3F %23.");
        }

        var options = new Dictionary<string, string>();
        foreach (var option in (string[])["user", "password", "host", "port", "dbname"])
        {
            if (string.Join(',', parts[option].Captures) is { Length: > 0 } value)
            {
                options[option] = Uri.UnescapeDataString(value);
            }
        }

        foreach (var pair in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (option, value) = QueryOption(pair);
            options[option] = value;
        }

        return options;
    }

    private static (string Option, string Value) QueryOption(string pair) =>
        Array.ConvertAll(pair.Split('=', 2), Uri.UnescapeDataString) is [var option, var value] && PostgresOptions.Known.Contains(option)
            ? (option, value)
            : throw new BadInputException($"The store's URL has an option that is not one of: {string.Join(", ", PostgresOptions.Known)}.");

    /// <summary>As for libpq, 0 or less means no limit.</summary>
    private static int ConnectSeconds(PostgresOptions options) => options["connect_timeout"] switch
    {
        null => UsualConnectSeconds,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) => Math.Clamp(seconds, 0, MostConnectSeconds),
        _ => throw options.Invalid("connect_timeout", "It takes whole seconds."),
    };

    // System.Uri takes no list of hosts. A second @ or any # is refused, as the sign of a password that would be read as something else.
    [GeneratedRegex(
        """
        ^\w+://
        ( (?<user>[^:@/?\#]*) (:(?<password>[^@/?\#]*))? @ )?
        ( ( \[(?<host>[^]@/?\#]+)\] | (?<host>[^[:,@/?\#]*) ) ( :(?<port>[^,@/?\#]*) | (?<port>) ) , )*
          ( \[(?<host>[^]@/?\#]+)\] | (?<host>[^[:,@/?\#]*) ) ( :(?<port>[^,@/?\#]*) | (?<port>) )
        ( /(?<dbname>[^@?\#]*) )?
        ( \?(?<query>[^@\#]*) )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Form();
}
