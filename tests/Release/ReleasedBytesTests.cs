using System.Security.Cryptography;
using TopK.Coordinator.Storage;
using TopK.Reports.Statistics;
using TopK.Reports.Tables;
using TopK.Reports.Trials;

namespace TopK.Tests.Release;

/// <summary>People publish these numbers, so every table and export keeps the bytes that the release gave.</summary>
public sealed class ReleasedBytesTests
{
    public static TheoryData<int, string> Studies => [.. Recorded.Releases.SelectMany(release => new Recorded(release).Studies, (release, study) => (release, study))];

    [Theory]
    [InlineData(1, "grid")]
    [InlineData(1, "search")]
    [InlineData(2, "grid")]
    [InlineData(2, "search")]
    [InlineData(3, "grid")]
    [InlineData(3, "search")]
    public void A_released_store_gives_the_released_bytes(int release, string study)
    {
        using var sandbox = new Sandbox();
        File.Copy(RepositoryPath($"tests/fixtures/format-{release}/topk.db"), sandbox.PathOf("topk.db"));
        using var store = Store.At(sandbox.PathOf("topk.db"));
        using var journal = store.OpenJournal(study);

        AssertReleased(new(release), $"stored/{study}", new(journal, Cancellation));
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_fresh_run_gives_the_released_bytes(int release, string study)
    {
        using var sandbox = new Sandbox();
        new Recorded(release).CopyTo(sandbox);

        AssertReleased(new(release), $"fresh/{study}", InlineStudy.OfFile(sandbox.PathOf($"studies/{study}.yaml")).Stored);
    }

    private static void AssertReleased(Recorded recorded, string folder, StoredStudy stored)
    {
        var released = recorded.Lines("outputs.sha256").Where(line => line.Contains($"  {folder}/", StringComparison.Ordinal)).ToList();
        var files = released.Select(line => line.Split('/')[^1]);

        Assert.InRange(released.Count, 6, 8);
        Assert.Equal(released, files.Select(file => $"{HashOf(file, stored)}  {folder}/{file}"));
    }

    private static string HashOf(string file, StoredStudy stored)
    {
        if (file == "fingerprint")
        {
            return stored.Study.Fingerprint;
        }

        using var stream = new MemoryStream();
        if (file == CodeWarnings.File)
        {
            CodeWarnings.Write(stream, new(stored));
        }
        else if (StudyTables.Files.Contains(file))
        {
            StudyTables.Write(file, stream, stored);
        }
        else
        {
            StudyTables.Exporter(file)(stream, stored);
        }

        return Convert.ToHexStringLower(SHA256.HashData(stream.ToArray()));
    }
}
