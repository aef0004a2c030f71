using System.Security.Cryptography;
using Google.Protobuf;

namespace TopK.Studies.Attachments;

/// <summary>The files that travel with a study.</summary>
public static class AttachedFiles
{
    private const int IdLength = 16;

    public static bool IsCode(this Attachment file) => file.Kind != Attachment.Types.Kind.Graph;

    public static bool IsWhole(this Attachment file) => file.Id == Hash(file.Content.Span)[..IdLength];

    /// <summary>A copy for the journal, without the contents that the stored definition has.</summary>
    public static StudyData Beside(this StudyData study, StudyDefinition stored)
    {
        var copy = study.Clone();
        foreach (var file in copy.Files.Where(file => stored.FileWith(file.Id) is not null))
        {
            file.Content = ByteString.Empty;
        }

        return copy;
    }

    /// <summary>Undoes <see cref="Beside"/>.</summary>
    internal static StudyData FilledFrom(this StudyData study, StudyDefinition? earlier)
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
