using System.Security.Cryptography;
using TopK.Coordinator.Storage;
using TopK.Reports.Tables;
using TopK.Reports.Trials;
using TopK.Studies.Files;

namespace TopK.Tests.Release;

/// <summary>People publish these numbers, so every table and export keeps the bytes that the release gave.</summary>
public sealed class ReleasedBytesTests
{
    private static readonly string[] Exports = ["trials.csv", "trials.parquet"];

    public static TheoryData<string> Studies => [.. Directory.GetFiles(Recorded.PathOf("studies")).Select(Path.GetFileNameWithoutExtension)];

    [Theory]
    [InlineData("grid")]
    [InlineData("search")]
    public void A_released_store_gives_the_released_bytes(string study)
    {
        using var sandbox = new Sandbox();
        File.Copy(RepositoryPath("tests/fixtures/format-1/topk.db"), sandbox.PathOf("topk.db"));
        using var store = Store.At(sandbox.PathOf("topk.db"));
        using var journal = store.OpenJournal(study);

        AssertReleased($"stored/{study}", new(journal, Cancellation));
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_fresh_run_gives_the_released_bytes(string study) =>
        AssertReleased($"fresh/{study}", InlineStudy.Of(StudyFile.Load(Recorded.PathOf($"studies/{study}.yaml")).Text).Stored);

    private static void AssertReleased(string folder, StoredStudy stored)
    {
        string[] hashes =
        [
            .. StudyTables.Files.Select(table => Hash(table, stream => StudyTables.Write(table, stream, stored))),
            .. Exports.Select(file => Hash(file, stream => StudyTables.Exporter(file)(stream, stored))),
        ];

        Assert.Equal(Recorded.Lines("outputs.sha256").Where(line => line.Contains($"  {folder}/", StringComparison.Ordinal)), hashes);

        string Hash(string file, Action<Stream> write)
        {
            using var stream = new MemoryStream();
            write(stream);
            return $"{Convert.ToHexStringLower(SHA256.HashData(stream.ToArray()))}  {folder}/{file}";
        }
    }
}
