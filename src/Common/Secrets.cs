using System.Text.RegularExpressions;

namespace TopK.Common;

/// <summary>The last line of defence for passwords and tokens: every log line and error passes through here.</summary>
public static partial class Secrets
{
    private static string? token;

    /// <summary>Hides the token from now on, unless it is so short that it would match ordinary words.</summary>
    public static string Register(string secret)
    {
        token = secret.Length >= 8 ? secret : null;
        return secret;
    }

    public static string Hide(string text) => Password().Replace(token is null ? text : text.Replace(token, "***", StringComparison.Ordinal), "***");

    [GeneratedRegex("""(?<=(?<!akka[.a-z]*)://[^\s:/@]*:)(?!password@)[^\s"]+(?=@)|(?<=password=)[^\s;&'"\\]+""", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
