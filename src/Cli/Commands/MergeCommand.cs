using System.CommandLine;
using Serilog.Events;
using TopK.Cli.Terminal;
using TopK.Hosting.Clients;
using TopK.Hosting.Merging;

namespace TopK.Cli.Commands;

internal static class MergeCommand
{
    private static readonly Argument<string[]> Sources = new("source")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "SQLite files, postgres:// URLs or coordinators' http:// addresses. They are only read.",
    };

    private static readonly Option<string?> Study = new("--study") { HelpName = "NAME", Description = "Take only this study of the sources." };

    private static readonly Option<string?> Rename = new("--as") { HelpName = "NAME", Description = "The study's name in the target." };

    public static Command Create()
    {
        var command = new Command("merge", "Add the studies of other stores or servers to --store or --server.") { Sources, Study, Rename };
        command.WithJoinableSource().SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Logging.Start(LogEventLevel.Fatal);
        using var target = parsed.OpenSource();
        var sources = parsed.GetRequiredValue(Sources).Distinct().Select(parsed.OpenSourceAt).ToList();
        try
        {
            var places = await FindStudiesAsync(sources, parsed.GetValue(Study), cancellation);
            var name = ReadNewName(parsed, places);
            var code = ExitCode.Done;
            foreach (var alike in places.GroupBy(place => name ?? place.Study))
            {
                code = Math.Max(code, await MergeAsync(alike, new(target, alike.Key), cancellation));
            }

            return code;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            Output.Note("Interrupted. What has been merged is stored; run the same command to go on.");
            return ExitCode.Interrupted;
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }

    private static async Task<List<StudyPlace>> FindStudiesAsync(List<IStudySource> sources, string? wanted, CancellationToken cancellation)
    {
        var places = new List<StudyPlace>();
        foreach (var source in sources)
        {
            var names = await source.NamesAsync(cancellation);
            if (wanted is not null && !names.Contains(wanted))
            {
                throw new BadInputException($"{source.Name}: {StudyNotFoundException.Describe(wanted, names)}");
            }

            if (names.Count == 0)
            {
                throw new BadInputException($"{source.Name} has no study to merge.");
            }

            places.AddRange(names.Where(name => wanted is null || name == wanted).Select(name => new StudyPlace(source, name)));
        }

        return places;
    }

    private static string? ReadNewName(ParseResult parsed, List<StudyPlace> places)
    {
        if (parsed.GetValue(Rename) is not { } name)
        {
            return null;
        }

        if (!StudyDefinition.IsGoodName(name))
        {
            throw new BadInputException($"--as needs a name of 1 to {Limits.NameLength} printable characters that does not start with '-'.");
        }

        if (places.GroupBy(place => place.Source).FirstOrDefault(ofSource => ofSource.Count() > 1) is { } several)
        {
            var names = Words.List([.. several.Select(place => place.Study)]);
            throw new BadInputException($"--as names one study, and {several.Key.Name} has several: {names}. Pick one with --study.");
        }

        return name;
    }

    /// <summary>A study that cannot be merged says why, and the others go on.</summary>
    private static async Task<int> MergeAsync(IEnumerable<StudyPlace> sources, StudyPlace target, CancellationToken cancellation)
    {
        try
        {
            using var merge = new StudyMerge(target, Waiting.Teller(), cancellation);
            var outcome = await merge.RunAsync(sources);
            var status = (await target.Source.StatusAsync(target.Study, cancellation)).Studies[0];
            return MergeText.Conclude(outcome, status);
        }
        catch (TopKException refusal)
        {
            Output.Error(refusal.Message);
            return refusal is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }
}
