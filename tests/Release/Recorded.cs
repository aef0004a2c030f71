namespace TopK.Tests.Release;

/// <summary>What tests/fixtures/record-release.py took from the released executable.</summary>
internal static class Recorded
{
    public static string PathOf(string name) => RepositoryPath($"tests/fixtures/release-1/{name}");

    public static string[] Lines(string name) => File.ReadAllLines(PathOf(name));
}
