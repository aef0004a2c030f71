namespace TopK.Coordinator.Storage;

/// <summary>A connection's options as libpq finds them: in the URL, or else in their environment variables.</summary>
internal sealed class PostgresOptions(IReadOnlyDictionary<string, string> inUrl, Func<string, string?> environment)
{
    public string? this[string option] => inUrl.GetValueOrDefault(option) is { Length: > 0 } given ? given : Variable(VariableOf(option));

    public string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

    public BadInputException Invalid(string option, string advice) => new($"{Source(option)} has a value that is not valid. {advice}");

    public string Source(string option) => inUrl.ContainsKey(option) ? $"The option '{option}' in the store's URL" : VariableOf(option);

    /// <summary>A file that libpq reads if no option names another.</summary>
    public string? DefaultFile(string name)
    {
        var (root, folder) = OperatingSystem.IsWindows() ? (Variable("APPDATA"), "postgresql") : (Variable("HOME"), ".postgresql");
        return root is not null && Path.Combine(root, folder, name) is var path && File.Exists(path) ? path : null;
    }

    private static string VariableOf(string option) =>
        "PG" + (option == "connect_timeout" ? option : option.Replace("_", "", StringComparison.Ordinal)).ToUpperInvariant();
}
