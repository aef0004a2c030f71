using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Studies.Files;
using TopK.Studies.Planning;
using TopK.WorkerNode;
using TopK.WorkerNode.Code;

namespace TopK.Cli.Commands;

/// <summary>A study that was read for <c>run</c> or <c>plan</c>. Naming its file on the command line is the user's choice to run its code.</summary>
/// <param name="NamesRevision">Whether the file does. If not, the study has the latest.</param>
internal sealed record LocalStudy(StudyDefinition Study, FileCache Files, bool NamesRevision)
{
    /// <summary>Whether the file has a name for it. If not, it has the file's.</summary>
    public bool NamesItself { get; private init; }

    /// <summary>Reads it, and tries its code.</summary>
    public static LocalStudy Load(ParseResult parsed, CancellationToken cancellation)
    {
        var files = new FileCache(allowsCode: true) { Print = Output.Note };
        var text = StudyFile.Load(parsed.GetRequiredValue(Flags.StudyPath));
        var study = text.Parse(files.ForReading(Output.Note, cancellation));
        if (!study.HasCode)
        {
            return new(study, FileCache.Of(study), text.NamesRevision) { NamesItself = text.NamesItself };
        }

        study.Files.ToList().ForEach(files.Add);
        var local = new LocalStudy(study, files, text.NamesRevision) { NamesItself = text.NamesItself };
        new CodeCheck(local.WorkToCheck(parsed, cancellation), files, cancellation).Run();
        return local;
    }

    /// <summary>A file that names no revision takes that of its stored study.</summary>
    public StudyDefinition AsStoredUnder(int revision) => NamesRevision ? Study : Study.UnderRevision(revision);

    /// <summary>Estimates are kept so that their estimator need not be called again, and that holds for trying it too.</summary>
    private RemainingWork WorkToCheck(ParseResult parsed, CancellationToken cancellation)
    {
        if (!Study.Recording.KeepsEstimates)
        {
            return new(new(Study));
        }

        using var source = parsed.OpenSource();
        return new StoredWork(this, source, cancellation).ReadAsync(onObstacle: _ => { }).GetAwaiter().GetResult();
    }
}
