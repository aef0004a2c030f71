using System.Security.Cryptography;
using Google.Protobuf;

namespace TopK.Studies.Attachments;

/// <summary>The files that travel with a study.</summary>
public static class AttachedFiles
{
    private const int IdLength = 16;

    public static bool IsCode(this Attachment file) => file.Kind != Attachment.Types.Kind.Graph;

    public static bool HasCode(this StudyData study) => study.Files.Any(IsCode);

    public static bool IsWhole(this Attachment file) => file.Id == Hash(file.Content.Span)[..IdLength];

    public static Attachment? FileWith(this StudyData study, string? id) => study.Files.FirstOrDefault(file => file.Id == id);

    /// <summary>Those that its cells, estimators and metrics come from.</summary>
    public static IEnumerable<string> UsedFiles(this StudyData study) =>
        Specs.FilesOf(
            study.Grids.SelectMany(grid => GridKeys.All.OfType<ModelKey>().SelectMany(grid.Values).Concat(grid.EstimatorsIn(study))).Concat(study.Metrics));

    /// <summary>A copy for the journal, without the contents that the stored definition has.</summary>
    public static StudyData Beside(this StudyData study, StudyData stored)
    {
        var copy = study.Clone();
        foreach (var file in copy.Files.Where(file => stored.FileWith(file.Id) is not null))
        {
            file.Content = ByteString.Empty;
        }

        return copy;
    }

    /// <summary>Undoes <see cref="Beside"/>.</summary>
    internal static StudyData FilledFrom(this StudyData study, StudyData? earlier)
    {
        var copy = study.Files.Count == 0 ? study : study.Clone();
        foreach (var file in copy.Files.Where(file => file.Content.IsEmpty))
        {
            file.Content = earlier?.FileWith(file.Id)?.Content ?? ByteString.Empty;
        }

        return copy;
    }

    internal static Attachment Of(Attachment.Types.Kind kind, string name, ByteString content)
    {
        var hash = Hash(content.Span);
        return new() { Kind = kind, Name = name, Content = content, Sha256 = hash, Id = hash[..IdLength] };
    }

    private static string Hash(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));
}
