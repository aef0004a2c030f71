using System.CommandLine;
using TopK.Algorithms.Estimators;
using TopK.Algorithms.Models;
using TopK.Algorithms.Numerics;
using TopK.Algorithms.Ranking;
using TopK.Cli.Terminal;
using TopK.Data;
using TopK.Data.Comparisons;
using TopK.Hosting.Web;
using TopK.Reports.Drawing;
using TopK.Studies.Keys;

namespace TopK.Cli.Commands;

internal static class RankCommand
{
    // A normal prior with a standard deviation of 2: wide enough for odds of 50 to 1, and it keeps one lucky win off the top.
    private const double PriorLambda = 0.25;

    private static readonly Argument<string> File =
        new("file") { Description = "Comparisons as CSV, TSV or JSON Lines; standard input if - or left out.", DefaultValueFactory = _ => "-" };
    private static readonly Option<string?> Top = new("--top") { HelpName = "K", Description = "The size of the top group; 10 by default." };
    private static readonly Option<string?> Estimator = new("--estimator") { HelpName = "NAME", Description = "As in studies; mle by default." };
    private static readonly Option<string?> Format = new("--format") { HelpName = "table|csv|json", Description = "csv and json list every item." };
    private static readonly Option<bool> Prior = new("--prior") { Description = "Rank every item, under a normal prior on the scores." };
    private static readonly Option<string?> Lambda =
        new("--lambda") { HelpName = "X", Description = "The prior's precision: 0.25 for --prior, 0.01 for regularized-mle." };
    private static readonly Option<string?> Reference = new("--reference") { HelpName = "ITEM", Description = "Give scores and errors relative to this item." };
    private static readonly Option<string?> Plot = new("--plot")
    {
        HelpName = "FILE",
        Description = "Draw the top in a .png, .svg or .pdf file; ranking.png if none is named.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create()
    {
        var command = new Command("rank", "Rank the items of a file of pairwise comparisons.")
        {
            File, Top, Estimator, Format, Prior, Lambda, Reference, Plot,
        }.WithColumnFlags().WithSolverFlags();
        command.SetBlockingAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var (options, format, plot) = (ReadOptions(parsed), parsed.AsInput(Format)?.Choice("format", ["table", "csv", "json"]) ?? "table", ReadPlot(parsed));
        var (ranker, rows) = Load(parsed, options);
        var standings = Rank(ranker, options.Solver.Threads, cancellation);
        if (format == "csv")
        {
            using var output = Console.OpenStandardOutput();
            StandingsFiles.WriteCsv(output, standings, isForTerminal: !Console.IsOutputRedirected);
        }
        else
        {
            Output.Result(format == "json" ? StandingsFiles.Json(standings, rows).ToJsonString(StatusJson.Indented) : StandingsText.Table(standings));
        }

        StandingsText.Findings(standings).Concat(StandingsText.ReweightingNotes(standings, options.Solver)).ToList().ForEach(Output.Note);
        if (plot is not null)
        {
            StandingsFiles.WritePlot(plot, standings);
            Output.Note($"Wrote {plot}.");
        }
    }

    private static Standings Rank(Ranker ranker, int threads, CancellationToken cancellation)
    {
        try
        {
            return ThreadTeam.Run(threads, ranker.Rank, cancellation);
        }
        catch (NoCycleException)
        {
            throw new BadInputException(
                "No MLE exists for any two items: the wins form no cycle, so every score could grow without end. --prior ranks them all the same.");
        }
        catch (UnrankedReferenceException error)
        {
            throw new BadInputException($"--reference: {Words.Quoted(error.Reference.Name)} is not ranked ({error.Reference.Reason}).");
        }
    }

    /// <summary>Leaves the ranker as the only holder of the data, so that it can let go of what it does not rank.</summary>
    private static (Ranker, RowCounts) Load(ParseResult parsed, RankOptions options)
    {
        var (path, reading) = (parsed.GetRequiredValue(File), parsed.ReadColumnFlags());
        if (path == "-" && !Console.IsInputRedirected)
        {
            throw new BadInputException("Name a file of comparisons, or pipe one in.");
        }

        var file = ComparisonFile.Read(path, TextInput.OpenFile(path), reading);
        Memory.Reclaim(file.Graph.EdgeCount);
        file.Notes.ToList().ForEach(Output.Note);
        if (options.Reference is { } reference && !file.Names.Contains(reference))
        {
            throw new BadInputException(
                $"--reference: there is no item {Words.Quoted(reference)}. Did you mean {Words.Quoted(Words.Nearest(reference, file.Names))}?");
        }

        return (new(new(file.Graph, file.Counts, file.Shares), file.Names, options), file.Rows);
    }

    private static RankOptions ReadOptions(ParseResult parsed)
    {
        var estimator = parsed.AsInput(Estimator)?.Choice("estimator", [.. RankOptions.EstimatorNames]) ?? "mle";
        var lambda = ReadLambda(parsed, estimator);
        var top = (int?)parsed.AsInput(Top)?.Number(new Bounds("top", 1, 1e9m, IsWhole: true)) ?? 10;
        var options = new RankOptions(estimator, top, lambda, parsed.GetValue(Reference)?.Trim(), parsed.ReadMaxDegree())
        {
            Solver = parsed.ReadSolverOptions(),
        };
        if (lambda > 0 && !options.IsLikelihood)
        {
            throw new BadInputException($"--prior and --lambda apply to the maximum likelihood estimators, and not to {estimator}.");
        }

        if (options.MaxDegree is not null && !options.IsWeighted)
        {
            throw new BadInputException("--max-degree applies to the weighted estimators: add --estimator weighted-mle.");
        }

        if (options.Reference is not null && options.IsWinRate)
        {
            throw new BadInputException($"--reference does not apply to {estimator}, whose scores are win rates.");
        }

        return options;
    }

    private static double ReadLambda(ParseResult parsed, string estimator)
    {
        if (parsed.AsInput(Lambda) is { } given)
        {
            return (double)given.Number(new Bounds("lambda", Catalog.Lambda.Min, Catalog.Lambda.Max));
        }

        if (parsed.GetValue(Prior))
        {
            return PriorLambda;
        }

        return Catalog.Estimators.Create(estimator) is RegularizedMle ? (double)Catalog.Lambda.Default : 0;
    }

    private static string? ReadPlot(ParseResult parsed) => parsed.GetResult(Plot) is null ? null : parsed.GetValue(Plot) switch
    {
        null => "ranking.png",
        var path when FigureFormat.Of(path) is not null => path,
        var path => throw new BadInputException($"--plot must name a .png, .svg or .pdf file, not '{path}'. The file of comparisons goes before it."),
    };
}
