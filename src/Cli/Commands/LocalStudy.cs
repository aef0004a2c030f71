using System.CommandLine;
using TopK.Cli.Terminal;
using TopK.Studies.Files;
using TopK.WorkerNode;
using TopK.WorkerNode.Code;

namespace TopK.Cli.Commands;

/// <summary>Reads a study for <c>run</c> or <c>plan</c>. Naming its file on the command line is the user's choice to run its code.</summary>
internal static class LocalStudy
{
    /// <returns>With whether the file names its revision. If not, the study has the latest.</returns>
    public static (StudyDefinition Study, FileCache Files, bool NamesRevision) Load(ParseResult parsed, CancellationToken cancellation)
    {
        var files = new FileCache(allowsCode: true) { Print = Output.Note };
        var text = StudyFile.Load(parsed.GetRequiredValue(Flags.StudyPath));
        var study = text.Parse(files.ForReading(Output.Note, cancellation));
        if (!study.HasCode)
        {
            return (study, FileCache.Of(study), text.NamesRevision);
        }

        study.Files.ToList().ForEach(files.Add);
        new CodeCheck(new(study), files, cancellation).Run();
        return (study, files, text.NamesRevision);
    }
}
