using TopK.Data;

namespace TopK.Studies.Files;

/// <summary>A study file's text. <paramref name="Path"/> names it in messages, and names the study if the file does not.</summary>
public sealed record StudyFile(string Path, string Text)
{
    /// <summary>If it does not, it is read under the latest, and whoever submits it must look whether it is stored under another.</summary>
    public bool NamesRevision => Has(FileKeys.Revision.Key);

    public bool NamesItself => Has("name");

    public static StudyFile Load(string path)
    {
        using var stream = TextInput.OpenFile(path);
        return Load(path, stream);
    }

    public static StudyFile Load(string path, Stream stream)
    {
        using var reader = TextInput.Decode(stream);
        var buffer = new char[Limits.FileCharacters + 1];
        var length = reader.ReadBlock(buffer);
        if (length > Limits.FileCharacters)
        {
            throw new Place(path, 1).Error($"A study file may have at most {Words.Count(Limits.FileCharacters, "character")}.");
        }

        if (buffer.AsSpan(0, length).Contains('\0'))
        {
            throw new Place(path, 1).Error("This is not a text file. A study is written in YAML or JSON.");
        }

        return new(path, new(buffer, 0, length));
    }

    /// <exception cref="BadInputException">The file has a mistake, which the message places.</exception>
    public StudyDefinition Parse(LocalFiles? local = null)
    {
        var context = new ReadingContext(System.IO.Path.GetDirectoryName(Path) ?? "", local);
        return new StudyReader(YamlTree.Parse(Path, Text), context).Read(System.IO.Path.GetFileNameWithoutExtension(Path));
    }

    private bool Has(string key) => (YamlTree.Parse(Path, Text) as Map)?.Find(key) is not null;
}
