using System.Text.RegularExpressions;

namespace TopK.Tests.Support;

/// <summary>A page of the manual, with its fenced blocks.</summary>
internal sealed partial class ManualPage(string path)
{
    public static IEnumerable<ManualPage> All =>
        Directory.GetFiles(RepositoryPath("docs"), "*.md").Append(RepositoryPath("README.md")).Select(page => new ManualPage(page));

    public string Path => path;

    public string Text { get; } = File.ReadAllText(path);

    /// <summary>The blocks whose first line is a comment with a file's name.</summary>
    public IEnumerable<(string Name, string Text)> Files => NamedBlock().Matches(Text).Select(block => (block.Groups[2].Value, block.Groups[1].Value));

    public static ManualPage At(string relative) => new(RepositoryPath(relative));

    public IEnumerable<string> Blocks(string language) => Text.Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    [GeneratedRegex(@"```\w+\n([#%] ([\w-]+\.\w+)\n.*?)```", RegexOptions.Singleline)]
    private static partial Regex NamedBlock();
}
