using System.Text;

namespace TopK.Studies.Attachments;

/// <summary>A stored study as files, which give the same cells and series when they are read again.</summary>
public sealed class UnpackedStudy
{
    private readonly Dictionary<string, ReadOnlyMemory<byte>> files = [];

    public UnpackedStudy(StudyDefinition stored)
    {
        var study = stored with { Files = [.. stored.Files.Select(file => file.Clone())] };
        foreach (var file in study.Files)
        {
            if (file.IsCode())
            {
                var project = file.Project();
                project.Files.ToList().ForEach(each => Add(each.Path, each.Content.Memory));
                file.Name = project.Script;
            }
            else
            {
                // The file that was read is not kept: its names and its form are no part of a study.
                file.Name = $"graphs/{file.Id}/{DesignCodec.WithoutSuffix(Path.GetFileName(file.Name))}{DesignCodec.Suffix}";
                file.Options.Clear();
                Add(file.Name, DesignCodec.WithChecksum(file.Content));
            }
        }

        StudyFile = files.ContainsKey("study.json") ? "unpacked-study.json" : "study.json";
        Add(StudyFile, Encoding.UTF8.GetBytes(StudyJson.Describe(study).ToJsonString(new() { WriteIndented = true }) + '\n'));
    }

    public string StudyFile { get; }

    /// <summary>By relative path.</summary>
    public IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Files => files;

    private void Add(string path, ReadOnlyMemory<byte> content)
    {
        if (!Projects.IsInside(path) || (!files.TryAdd(path, content) && !files[path].Span.SequenceEqual(content.Span)))
        {
            throw new TopKException($"The study's files do not fit into one folder, because of {Words.Quoted(path)}.");
        }
    }
}
