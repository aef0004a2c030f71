namespace TopK.Tests.Release;

/// <summary>What tests/fixtures/record-release.py took from a released executable.</summary>
/// <param name="Release">Its number, which is also that of its store's format.</param>
internal sealed record Recorded(int Release)
{
    public static int[] Releases { get; } = [1, 2, 3];

    /// <summary>That of a study which names none.</summary>
    public string Revision => Release < 3 ? "1" : "2";

    public IEnumerable<string> Studies => Directory.GetFiles(PathOf("studies"), "*.yaml").Select(Path.GetFileNameWithoutExtension).Order();

    public string PathOf(string name) => RepositoryPath($"tests/fixtures/release-{Release}/{name}");

    public string[] Lines(string name) => File.Exists(PathOf(name)) ? File.ReadAllLines(PathOf(name)) : [];

    /// <summary>Copies the studies, with the files that they name, into the sandbox's folder studies/. Each asks for the revision that it was recorded under.</summary>
    public void CopyTo(Sandbox sandbox)
    {
        Directory.CreateDirectory(sandbox.PathOf("studies"));
        foreach (var file in Directory.GetFiles(PathOf("studies")))
        {
            var text = File.ReadAllText(file);
            var lacksRevision = Path.GetExtension(file) == ".yaml" && !text.Contains("revision:", StringComparison.Ordinal);
            sandbox.Write($"studies/{Path.GetFileName(file)}", lacksRevision ? $"{text}revision: {Revision}\n" : text);
        }
    }
}
